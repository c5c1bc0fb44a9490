"""Les tables de mortalité de la sixième partie : lire, lisser, positionner, valider, fermer."""
