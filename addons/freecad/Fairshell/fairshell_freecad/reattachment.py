"""Gives features their code back.

A FreeCAD without the workbench saves a feature's properties, but forgets which class it had. So
each feature also names its class in a plain property.
"""

import FreeCAD

CLASS_PROPERTY = "FairshellClass"


class _Observer:
    def slotActivateDocument(self, document: FreeCAD.Document) -> None:
        """Opening a document ends with this."""
        for feature in document.findObjects("Part::FeaturePython"):
            if hasattr(feature, CLASS_PROPERTY) and not feature.Proxy:
                # Only now, since it loads the Part module, which would slow every start.
                from .features import reattach
                reattach(feature)


def watch_documents() -> None:
    FreeCAD.addDocumentObserver(_Observer())
