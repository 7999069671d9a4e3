{% extends "blocks/segment/held_solver.st" %}

{% block constants %}
	OCPJ_LAST_HELD_ROW : DINT := {{ starts.last_index() }}; (* Highest row of the table of notches *)
	OCPJ_HELD_START : ARRAY[0..OCPJ_LAST_HELD_ROW] OF REAL := {{ starts }}; (* Angle at which each row starts [rad] *)
	OCPJ_HELD_CUBIC : ARRAY[0..OCPJ_LAST_HELD_ROW, 0..7] OF REAL := {{ cubics }}; (* The tail, then the width, by rising powers of the angle past the row's start. A negative width is no notch. *)
{%- endblock %}

{% block variables %}
	ShortAngle : REAL; (* Angle in single precision [rad] *)
	Past : REAL; (* How far it lies past the start of its row [rad] *)
	Low : DINT; (* Lowest row that can hold the angle *)
	High : DINT; (* Highest row that can hold the angle *)
	Halfway : DINT; (* The row between them *)
{%- endblock %}

{% block body %}
ShortAngle := LREAL_TO_REAL(Angle);
Low := 0;
High := OCPJ_LAST_HELD_ROW;

(* Each pass halves the range. *)
WHILE Low < High DO
	Halfway := (Low + High + 1) / 2;
	IF ShortAngle < OCPJ_HELD_START[Halfway] THEN
		High := Halfway - 1;
	ELSE
		Low := Halfway;
	END_IF;
END_WHILE;

HasNotch := OCPJ_HELD_CUBIC[Low, 4] >= 0.0;
IF HasNotch THEN
	Past := ShortAngle - OCPJ_HELD_START[Low];
	Tail := REAL_TO_LREAL(OCPJ_HELD_CUBIC[Low, 0] + Past * (OCPJ_HELD_CUBIC[Low, 1] + Past * (OCPJ_HELD_CUBIC[Low, 2] + Past * OCPJ_HELD_CUBIC[Low, 3])));
	Width := REAL_TO_LREAL(OCPJ_HELD_CUBIC[Low, 4] + Past * (OCPJ_HELD_CUBIC[Low, 5] + Past * (OCPJ_HELD_CUBIC[Low, 6] + Past * OCPJ_HELD_CUBIC[Low, 7])));
END_IF;
{%- endblock %}
