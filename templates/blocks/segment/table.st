{% extends "blocks/segment/solver.st" %}

{% block constants %}
	OCPJ_LAST_INTERVAL : DINT := {{ last_interval }}; (* Highest interval of the time-optimal segments *)
{%- if several_sections %}
	OCPJ_LAST_PULSE_INTERVAL : DINT := {{ starts.last_index() }}; (* The intervals after it, up to this one, hold segments with one section *)
{%- endif %}
	OCPJ_INTERVAL_START : ARRAY[0..{{ starts.last_index() }}] OF REAL := {{ starts }}; (* Angle at which each interval starts [rad] *)
	OCPJ_INTERVAL_ROW : ARRAY[0..{{ first_rows.last_index() }}] OF DINT := {{ first_rows }}; (* Each interval's first row in OCPJ_CUBIC *)
	OCPJ_CUBIC : ARRAY[0..{{ cubics.last_row(4) }}, 0..3] OF REAL := {{ cubics }}; (* For each interval the gap, then each width, by rising powers of the angle past its start *)
{%- endblock %}

{% block variables %}
	ShortAngle : REAL; (* Angle in single precision [rad] *)
	Past : REAL; (* How far it lies past the start of its interval [rad] *)
	Low : DINT; (* Lowest interval that can hold the angle *)
	High : DINT; (* Highest interval that can hold the angle *)
	Halfway : DINT; (* The interval between them *)
	Row : DINT; (* Row of OCPJ_CUBIC *)
	Section : DINT; (* Index of Width *)
{%- endblock %}

{% block body %}
ShortAngle := LREAL_TO_REAL(Angle);
Low := 0;
High := OCPJ_LAST_INTERVAL;
{%- if several_sections %}
IF OneSection AND ShortAngle >= OCPJ_INTERVAL_START[OCPJ_LAST_INTERVAL + 1] THEN
	Low := OCPJ_LAST_INTERVAL + 1;
	High := OCPJ_LAST_PULSE_INTERVAL;
END_IF;
{%- endif %}

(* Each pass halves the range. *)
WHILE Low < High DO
	Halfway := (Low + High + 1) / 2;
	IF ShortAngle < OCPJ_INTERVAL_START[Halfway] THEN
		High := Halfway - 1;
	ELSE
		Low := Halfway;
	END_IF;
END_WHILE;

Past := ShortAngle - OCPJ_INTERVAL_START[Low];
Row := OCPJ_INTERVAL_ROW[Low];
LastSection := OCPJ_INTERVAL_ROW[Low + 1] - Row - 2;

(* Rounding can take a value that vanishes just below zero. *)
Gap := REAL_TO_LREAL(MAX(0.0, OCPJ_CUBIC[Row, 0] + Past * (OCPJ_CUBIC[Row, 1] + Past * (OCPJ_CUBIC[Row, 2] + Past * OCPJ_CUBIC[Row, 3]))));
TotalWidth := 0.0;
Section := 0;
WHILE Section <= LastSection DO
	Row := Row + 1;
	Width[Section] := REAL_TO_LREAL(MAX(0.0, OCPJ_CUBIC[Row, 0] + Past * (OCPJ_CUBIC[Row, 1] + Past * (OCPJ_CUBIC[Row, 2] + Past * OCPJ_CUBIC[Row, 3]))));
	TotalWidth := TotalWidth + Width[Section];
	Section := Section + 1;
END_WHILE;
{%- endblock %}
