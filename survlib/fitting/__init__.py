"""Ajuster une loi par le maximum de vraisemblance (chapitres 16 et 17)."""
