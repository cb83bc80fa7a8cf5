<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Fairshell</name>
  <description>Smooth solids from polygon cages, dense meshes and point clouds. Needs the fairshell command.</description>
  <!-- Packing fills in the version and the date. -->
  <version>0.0.0</version>
  <date>2000-01-01</date>
  <maintainer email="">The Fairshell authors</maintainer>
  <license file="LICENSE">MIT</license>
  <icon>resources/preferences-fairshell.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <content>
    <workbench>
      <classname>FairshellWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
