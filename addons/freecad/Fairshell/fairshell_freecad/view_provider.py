"""How the features appear in the tree. Documents name this module and its class."""

from __future__ import annotations

from typing import TYPE_CHECKING

import FreeCAD
import FreeCADGui

from . import icon
from .cage_storage import CageError
from .features import Stateless, is_smooth_solid

if TYPE_CHECKING:
    from .panel import EditPanel

_DEFAULT_EDIT_MODE = 0


class ViewProvider(Stateless):
    _panel: EditPanel | None = None

    def __init__(self, view_object: FreeCADGui.ViewProviderDocumentObject) -> None:
        self.attach(view_object)
        view_object.Proxy = self

    def attach(self, view_object: FreeCADGui.ViewProviderDocumentObject) -> None:
        self._feature = view_object.Object

    def getIcon(self) -> str:
        return icon(getattr(self._feature.Proxy, "icon_name", "preferences-fairshell"))

    def claimChildren(self) -> list[FreeCAD.DocumentObject]:
        source = getattr(self._feature, "Source", None)
        return [source] if source else []

    def onDelete(self, view_object: FreeCADGui.ViewProviderDocumentObject, parts: object) -> bool:
        for source in self.claimChildren():
            source.Visibility = True
        return True

    def updateData(self, feature: FreeCAD.DocumentObject, name: str) -> None:
        if self._panel is not None and name in ("Cage", "Placement"):
            self._panel.editor.reload()

    def doubleClicked(self, view_object: FreeCADGui.ViewProviderDocumentObject) -> bool:
        if not is_smooth_solid(self._feature):
            return False
        FreeCADGui.getDocument(self._feature.Document.Name).setEdit(self._feature)
        return True

    def setEdit(self, view_object: FreeCADGui.ViewProviderDocumentObject, mode: int) -> bool | None:
        """None leaves the other modes, such as Transform, to FreeCAD."""
        if mode != _DEFAULT_EDIT_MODE or not is_smooth_solid(self._feature):
            return None
        if FreeCADGui.Control.activeDialog():
            FreeCAD.Console.PrintError("Close the open task before editing a cage.\n")
            return False
        from .panel import EditPanel
        try:
            self._panel = EditPanel(self._feature)
        except CageError as error:
            FreeCAD.Console.PrintError(f"{self._feature.Label}: {error}\n")
            return False
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Control.showDialog(self._panel)
        return True

    def unsetEdit(self, view_object: FreeCADGui.ViewProviderDocumentObject,
                  mode: int) -> bool | None:
        if self._panel is None:
            return None
        self._panel.editor.close()
        self._panel = None
        FreeCADGui.Control.closeDialog()
        return True
