<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <!-- The window, the tree and the inspector -->
  <gresource prefix="/org/selvage/Selvage">
    <file>window.ui</file>
    <file>window.css</file>
    <file>workspace.ui</file>
    <file>sidebar.ui</file>
    <file>preferences-dialog.ui</file>
    <file>parameters/parameter-row.ui</file>
    <file>parameters/set-bar.ui</file>
    <file>source/openscad.lang</file>
    <file>source/source-pane.ui</file>
    <file>shortcuts.ui</file>
    <file>documents/banner.ui</file>
    <file>documents/example-card.ui</file>
    <file>documents/messages.ui</file>
    <file>documents/progress-card.ui</file>
    <file>documents/welcome.ui</file>
    <file>inspector/appearance-panel.ui</file>
    <file>inspector/attachment-panel.ui</file>
    <file>inspector/document-panel.ui</file>
    <file>inspector/inspector.ui</file>
    <file>inspector/mass-panel.ui</file>
    <file>inspector/mesh-panel.ui</file>
    <file>inspector/name-panel.ui</file>
    <file>inspector/number-field.ui</file>
    <file>inspector/placement-panel.ui</file>
    <file>inspector/shape-panel.ui</file>
    <file>tree/tree-panel.ui</file>
    <file>tree/tree-row.ui</file>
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
    <file alias="sv-sketch-symbolic.svg">icons/sv-sketch-symbolic.svg</file>
    <file alias="sv-text-symbolic.svg">icons/sv-text-symbolic.svg</file>
    <file alias="sv-hole-symbolic.svg">icons/sv-hole-symbolic.svg</file>
    <file alias="sv-fillet-symbolic.svg">icons/sv-fillet-symbolic.svg</file>
    <file alias="sv-split-symbolic.svg">icons/sv-split-symbolic.svg</file>
    <file alias="sv-lay-flat-symbolic.svg">icons/sv-lay-flat-symbolic.svg</file>
    <file alias="sv-face-on-face-symbolic.svg">icons/sv-face-on-face-symbolic.svg</file>
    <file alias="sv-draw-symbolic.svg">icons/sv-draw-symbolic.svg</file>
    <file alias="sv-carve-symbolic.svg">icons/sv-carve-symbolic.svg</file>
    <file alias="sv-inflate-symbolic.svg">icons/sv-inflate-symbolic.svg</file>
    <file alias="sv-flatten-symbolic.svg">icons/sv-flatten-symbolic.svg</file>
    <file alias="sv-crease-symbolic.svg">icons/sv-crease-symbolic.svg</file>
    <file alias="sv-mask-symbolic.svg">icons/sv-mask-symbolic.svg</file>
    <file alias="sv-lattice-symbolic.svg">icons/sv-lattice-symbolic.svg</file>
    <file alias="sv-align-symbolic.svg">icons/sv-align-symbolic.svg</file>
    <file alias="sv-fit-symbolic.svg">icons/sv-fit-symbolic.svg</file>
    <file alias="sv-views-symbolic.svg">icons/sv-views-symbolic.svg</file>
    <file alias="sv-orthographic-symbolic.svg">icons/sv-orthographic-symbolic.svg</file>
    <file alias="sv-grid-symbolic.svg">icons/sv-grid-symbolic.svg</file>
    <file alias="sv-section-symbolic.svg">icons/sv-section-symbolic.svg</file>
    <file alias="sv-style-symbolic.svg">icons/sv-style-symbolic.svg</file>
    <file alias="sv-display-symbolic.svg">icons/sv-display-symbolic.svg</file>
  </gresource>

  <!-- Deformation and the timeline -->
  <gresource prefix="/org/selvage/Selvage">
    <file>deform-panel.ui</file>
    <file>timeline.ui</file>
    <file>timeline.css</file>
  </gresource>
  <gresource prefix="/org/selvage/Selvage/icons/scalable/actions">
    <file alias="sv-magnet-symbolic.svg">icons/sv-magnet-symbolic.svg</file>
    <file alias="sv-sketch-arc-symbolic.svg">icons/sv-sketch-arc-symbolic.svg</file>
    <file alias="sv-sketch-line-symbolic.svg">icons/sv-sketch-line-symbolic.svg</file>
    <file alias="sv-sketch-round-symbolic.svg">icons/sv-sketch-round-symbolic.svg</file>
    <file alias="sv-sketch-spline-symbolic.svg">icons/sv-sketch-spline-symbolic.svg</file>
    <file alias="sv-smooth-symbolic.svg">icons/sv-smooth-symbolic.svg</file>
    <file alias="sv-twist-symbolic.svg">icons/sv-twist-symbolic.svg</file>
    <file alias="sv-bend-symbolic.svg">icons/sv-bend-symbolic.svg</file>
    <file alias="sv-camera-symbolic.svg">icons/sv-camera-symbolic.svg</file>
    <file alias="sv-taper-symbolic.svg">icons/sv-taper-symbolic.svg</file>
    <file alias="sv-control-points-symbolic.svg">icons/sv-control-points-symbolic.svg</file>
    <file alias="sv-expression-symbolic.svg">icons/sv-expression-symbolic.svg</file>
    <file alias="sv-keyframe-symbolic.svg">icons/sv-keyframe-symbolic.svg</file>
  </gresource>

  <!-- Pictures and films -->
  <gresource prefix="/org/selvage/Selvage">
    <file>export/film-dialog.ui</file>
    <file>export/job-bar.ui</file>
    <file>export/picture-form.ui</file>
    <file>export/snapshot-dialog.ui</file>
  </gresource>

  <!-- Mesh export -->
  <gresource prefix="/org/selvage/Selvage">
    <file>export/model-dialog.ui</file>
  </gresource>

  <gresource prefix="/org/selvage/Selvage/icons/scalable/apps">
    <file alias="org.selvage.Selvage.svg">icons/org.selvage.Selvage.svg</file>
  </gresource>

  <!-- Symbolic icons -->
  <gresource prefix="/org/selvage/Selvage/icons/scalable/actions">
    <file alias="sv-node-box-symbolic.svg">icons/sv-node-box-symbolic.svg</file>
    <file alias="sv-node-chamfer-symbolic.svg">icons/sv-node-chamfer-symbolic.svg</file>
    <file alias="sv-node-fillet-symbolic.svg">icons/sv-node-fillet-symbolic.svg</file>
    <file alias="sv-node-circle-symbolic.svg">icons/sv-node-circle-symbolic.svg</file>
    <file alias="sv-node-circular-array-symbolic.svg">icons/sv-node-circular-array-symbolic.svg</file>
    <file alias="sv-node-cone-symbolic.svg">icons/sv-node-cone-symbolic.svg</file>
    <file alias="sv-node-cylinder-symbolic.svg">icons/sv-node-cylinder-symbolic.svg</file>
    <file alias="sv-node-difference-symbolic.svg">icons/sv-node-difference-symbolic.svg</file>
    <file alias="sv-node-extrusion-symbolic.svg">icons/sv-node-extrusion-symbolic.svg</file>
    <file alias="sv-node-fill-symbolic.svg">icons/sv-node-fill-symbolic.svg</file>
    <file alias="sv-node-grid-array-symbolic.svg">icons/sv-node-grid-array-symbolic.svg</file>
    <file alias="sv-node-half-space-symbolic.svg">icons/sv-node-half-space-symbolic.svg</file>
    <file alias="sv-node-hole-symbolic.svg">icons/sv-node-hole-symbolic.svg</file>
    <file alias="sv-node-hull-symbolic.svg">icons/sv-node-hull-symbolic.svg</file>
    <file alias="sv-node-intersection-symbolic.svg">icons/sv-node-intersection-symbolic.svg</file>
    <file alias="sv-node-linear-array-symbolic.svg">icons/sv-node-linear-array-symbolic.svg</file>
    <file alias="sv-node-mesh-symbolic.svg">icons/sv-node-mesh-symbolic.svg</file>
    <file alias="sv-node-minkowski-symbolic.svg">icons/sv-node-minkowski-symbolic.svg</file>
    <file alias="sv-node-mirror-symbolic.svg">icons/sv-node-mirror-symbolic.svg</file>
    <file alias="sv-node-offset-symbolic.svg">icons/sv-node-offset-symbolic.svg</file>
    <file alias="sv-node-polygon-symbolic.svg">icons/sv-node-polygon-symbolic.svg</file>
    <file alias="sv-node-prism-symbolic.svg">icons/sv-node-prism-symbolic.svg</file>
    <file alias="sv-node-projection-symbolic.svg">icons/sv-node-projection-symbolic.svg</file>
    <file alias="sv-node-rectangle-symbolic.svg">icons/sv-node-rectangle-symbolic.svg</file>
    <file alias="sv-node-resize-symbolic.svg">icons/sv-node-resize-symbolic.svg</file>
    <file alias="sv-node-revolution-symbolic.svg">icons/sv-node-revolution-symbolic.svg</file>
    <file alias="sv-node-shell-symbolic.svg">icons/sv-node-shell-symbolic.svg</file>
    <file alias="sv-node-sphere-symbolic.svg">icons/sv-node-sphere-symbolic.svg</file>
    <file alias="sv-node-split-symbolic.svg">icons/sv-node-split-symbolic.svg</file>
    <file alias="sv-node-surface-symbolic.svg">icons/sv-node-surface-symbolic.svg</file>
    <file alias="sv-node-text-symbolic.svg">icons/sv-node-text-symbolic.svg</file>
    <file alias="sv-node-torus-symbolic.svg">icons/sv-node-torus-symbolic.svg</file>
    <file alias="sv-node-union-symbolic.svg">icons/sv-node-union-symbolic.svg</file>
    <file alias="sv-subtracted-symbolic.svg">icons/sv-subtracted-symbolic.svg</file>
    <file alias="sv-ungroup-symbolic.svg">icons/sv-ungroup-symbolic.svg</file>
  </gresource>
</gresources>
