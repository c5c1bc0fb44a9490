"""Lire la cohorte d'un texte ou d'un classeur ; ce qui est ambigu est refusé, jamais deviné.

Le fichier devient des lignes (``text``, ``workbooks``), les lignes des colonnes (``layout``), et
chaque colonne des nombres, des dates, des statuts ou des groupes.
"""
