<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/selvage/Selvage/models">
    <file>valve.selvage</file>
    <file compressed="true">figure.selvage</file>
    <file>figure.png</file>
    <file>enclosure.selvage</file>
    <file>bracket.selvage</file>
    <file>pulley.selvage</file>
    <file>handle.selvage</file>
    <file>hole.selvage</file>
    <file>static-and-confluent.selvage</file>
    <file>booleans.selvage</file>
    <file>forged.selvage</file>
    <file>static-rules.selvage</file>
    <file>step-rules.selvage</file>
  </gresource>
</gresources>
