format: jb-book
root: index
parts:
  - caption: I. Décrire des durées
    numbered: 2
    chapters:
      - file: chapters/01-durees
      - file: chapters/02-table-actuarielle
      - file: chapters/03-kaplan-meier
  - caption: II. Mesurer l’incertitude
    numbered: 2
    chapters:
      - file: chapters/04-methode-delta
      - file: chapters/05-greenwood
      - file: chapters/06-nelson-aalen
      - file: chapters/07-intervalles
      - file: chapters/08-quantiles
  - caption: III. Comparer et modéliser
    numbered: 2
    chapters:
      - file: chapters/09-comparaison
      - file: chapters/10-cox
      - file: chapters/11-mortalite
  - caption: IV. Quel suivi faut-il ?
    numbered: 2
    chapters:
      - file: chapters/12-suivi
      - file: chapters/13-simuler
      - file: chapters/14-couverture
      - file: chapters/15-au-dela
  - caption: V. Modèles paramétriques
    numbered: 2
    chapters:
      - file: chapters/16-ajuster
      - file: chapters/17-regression
  - caption: VI. Construire une table de mortalité
    numbered: 2
    chapters:
      - file: chapters/18-tables
      - file: chapters/19-lissage
  - caption: Travaux dirigés
    chapters:
      - file: exercises/td-1
      - file: exercises/td-2
      - file: exercises/td-3
      - file: exercises/td-4
      - file: exercises/td-5
      - file: exercises/td-6
  - caption: Exercices
    chapters:
      - file: exercises/feuille-1
      - file: exercises/feuille-2
      - file: exercises/feuille-3
      - file: exercises/feuille-4
      - file: exercises/feuille-5
      - file: exercises/projet
      - file: exercises/projet-rapport
      - file: exercises/examen
      - file: annexes/progression
  - caption: Annexes
    chapters:
      - file: annexes/carnets
      - file: annexes/vos-donnees
      - file: annexes/formulaire
      - file: annexes/notations
      - file: annexes/logiciels
      - file: annexes/survlib
      - file: annexes/donnees
      - file: annexes/enseignant
      - file: annexes/bibliographie
