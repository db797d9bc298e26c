<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <!-- The window, the tree and the inspector -->
  <gresource prefix="/org/selvage/Selvage">
  </gresource>

  <!-- The viewport and its tools -->
  <gresource prefix="/org/selvage/Selvage">
  </gresource>

  <!-- Deformation and the timeline -->
  <gresource prefix="/org/selvage/Selvage">
  </gresource>

  <!-- Pictures and films -->
  <gresource prefix="/org/selvage/Selvage">
  </gresource>

  <!-- Mesh export -->
  <gresource prefix="/org/selvage/Selvage">
  </gresource>

  <!-- Icons: <file alias="sv-NAME-symbolic.svg">icons/sv-NAME-symbolic.svg</file> -->
  <gresource prefix="/org/selvage/Selvage/icons/scalable/actions">
  </gresource>
</gresources>
