<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/selvage/Selvage/models">
    <file>valve.selvage</file>
  </gresource>
</gresources>
