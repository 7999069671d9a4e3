VAR CONSTANT
	OCPJ_AXES : DINT := {{ scales.last_index() + 1 }}; (* How many the group has. OCPJ_STROKE and the OCPJ_MAX constants are those of its path, not of an axis. *)
	OCPJ_LINE_SCALE : ARRAY[1..OCPJ_AXES] OF LREAL := {{ scales }}; (* The most that each axis may move for each {{ unit }} of the path [{{ units }}] *)
	OCPJ_LINE_STROKE : ARRAY[1..OCPJ_AXES] OF LREAL := {{ strokes }}; (* Its longest single move *)
	OCPJ_LINE_FARTHEST : ARRAY[1..OCPJ_AXES] OF LREAL := {{ farthest }}; (* Further from zero, LREAL is too coarse for smooth setpoints *)
	OCPJ_LINE_LOWEST : ARRAY[1..OCPJ_AXES] OF LREAL := {{ lowest }}; (* No target may lie below it *)
	OCPJ_LINE_HIGHEST : ARRAY[1..OCPJ_AXES] OF LREAL := {{ highest }}; (* No target may lie above it *)
	OCPJ_LINE_PERIOD : ARRAY[1..OCPJ_AXES] OF LREAL := {{ periods }}; (* The position of an endless axis repeats after this; else 0 *)
END_VAR
FUNCTION OcpJIsPosition : BOOL (* Internal: whether an input is a position that an axis can have *)
VAR_INPUT
	Value : LREAL; (* May be NaN or infinite *)
	Farthest : LREAL; (* From zero, unless the axis is endless *)
	Period : LREAL; (* 0 unless the axis is endless *)
END_VAR
IF Period > 0.0 THEN
	OcpJIsPosition := OcpJIsWithin(Value, 0.0, Period);
ELSE
	OcpJIsPosition := OcpJIsWithin(Value, -Farthest, Farthest);
END_IF;
END_FUNCTION
FUNCTION OcpJInPeriod : LREAL (* Internal: the same place; on an endless axis from 0 up to but without the period *)
VAR_INPUT
	Position : LREAL; (* Less than one period outside that range *)
	Period : LREAL; (* 0 unless the axis is endless *)
END_VAR
IF Period > 0.0 AND Position < 0.0 THEN
	(* Just below zero, the sum rounds to the period itself. *)
	OcpJInPeriod := SEL(Position + Period < Period, 0.0, Position + Period);
ELSIF Position >= Period THEN
	OcpJInPeriod := Position - Period;
ELSE
	OcpJInPeriod := Position;
END_IF;
END_FUNCTION
FUNCTION OcpJShorterWay : LREAL (* Internal: how far an axis moves. Half a turn of an endless one goes forwards. *)
VAR_INPUT
	Origin : LREAL; (* Within the period, if there is one *)
	Target : LREAL; (* Likewise *)
	Period : LREAL; (* 0 unless the axis is endless *)
END_VAR
VAR
	Way : LREAL; (* Without passing zero *)
END_VAR
Way := Target - Origin;
IF Way > 0.5 * Period THEN
	Way := Way - Period;
ELSIF Way <= -0.5 * Period THEN
	Way := Way + Period;
END_IF;
OcpJShorterWay := Way;
END_FUNCTION
