"""The methods sections of the SAP, written from the plan by the templates in `templates/sap`."""

from trialsap.authoring.sap.sections import method_sections

__all__ = ["method_sections"]
