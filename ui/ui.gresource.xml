<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <!-- The window, the tree and the inspector -->
  <gresource prefix="/org/selvage/Selvage">
  </gresource>

  <!-- The viewport and its tools -->
  <gresource prefix="/org/selvage/Selvage">
    <file>viewport.ui</file>
    <file>viewport.css</file>
  </gresource>
  <gresource prefix="/org/selvage/Selvage/icons/scalable/actions">
    <file alias="sv-select-symbolic.svg">icons/sv-select-symbolic.svg</file>
    <file alias="sv-move-symbolic.svg">icons/sv-move-symbolic.svg</file>
    <file alias="sv-rotate-symbolic.svg">icons/sv-rotate-symbolic.svg</file>
    <file alias="sv-scale-symbolic.svg">icons/sv-scale-symbolic.svg</file>
    <file alias="sv-measure-symbolic.svg">icons/sv-measure-symbolic.svg</file>
    <file alias="sv-views-symbolic.svg">icons/sv-views-symbolic.svg</file>
    <file alias="sv-orthographic-symbolic.svg">icons/sv-orthographic-symbolic.svg</file>
    <file alias="sv-grid-symbolic.svg">icons/sv-grid-symbolic.svg</file>
    <file alias="sv-section-symbolic.svg">icons/sv-section-symbolic.svg</file>
    <file alias="sv-style-symbolic.svg">icons/sv-style-symbolic.svg</file>
    <file alias="sv-display-symbolic.svg">icons/sv-display-symbolic.svg</file>
  </gresource>

  <!-- Deformation and the timeline -->
  <gresource prefix="/org/selvage/Selvage">
  </gresource>

  <!-- Pictures and films -->
  <gresource prefix="/org/selvage/Selvage">
    <file>export/film-dialog.ui</file>
    <file>export/job-bar.ui</file>
    <file>export/shot-form.ui</file>
    <file>export/snapshot-dialog.ui</file>
  </gresource>

  <!-- Mesh export -->
  <gresource prefix="/org/selvage/Selvage">
    <file>export/model-dialog.ui</file>
  </gresource>

  <!-- Icons: <file alias="sv-NAME-symbolic.svg">icons/sv-NAME-symbolic.svg</file> -->
  <gresource prefix="/org/selvage/Selvage/icons/scalable/actions">
  </gresource>
</gresources>
