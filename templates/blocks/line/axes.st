VAR CONSTANT
	OCPJ_AXES : DINT := {{ scales.last_index() + 1 }}; (* How many the group has. OCPJ_STROKE and the OCPJ_MAX constants are those of its path, not of an axis. *)
	OCPJ_LINE_SCALE : ARRAY[1..OCPJ_AXES] OF LREAL := {{ scales }}; (* The most that each axis may move for each {{ unit }} of the path [{{ units }}] *)
	OCPJ_LINE_STROKE : ARRAY[1..OCPJ_AXES] OF LREAL := {{ strokes }}; (* Its longest single move *)
	OCPJ_LINE_FARTHEST : ARRAY[1..OCPJ_AXES] OF LREAL := {{ farthest }}; (* Further from zero, LREAL is too coarse for smooth setpoints *)
	OCPJ_LINE_LOWEST : ARRAY[1..OCPJ_AXES] OF LREAL := {{ lowest }}; (* No target may lie below it *)
	OCPJ_LINE_HIGHEST : ARRAY[1..OCPJ_AXES] OF LREAL := {{ highest }}; (* No target may lie above it *)
	OCPJ_LINE_PERIOD : ARRAY[1..OCPJ_AXES] OF LREAL := {{ periods }}; (* The position of an endless axis repeats after this; else 0 *)
END_VAR
{% include "blocks/positions.st" %}
