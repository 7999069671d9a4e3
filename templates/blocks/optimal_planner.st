{% extends "blocks/move/planner.st" %}

{% block helpers -%}
VAR CONSTANT
	OCPJ_LAST_ROW : DINT := {{ distances.last_index() }}; (* Highest row of the table of optimal moves *)
	OCPJ_CRUISE_KNOT : DINT := {{ cruise_knot }}; (* The knot of the last row at which a longer move cruises, or -1 *)
	OCPJ_KNOT_UNIT : LREAL := {{ knot_unit }}; (* Unit of OCPJ_KNOT_ACCELERATION [{{ unit }}/s^2] *)
	OCPJ_ROW_DISTANCE : ARRAY[0..OCPJ_LAST_ROW] OF LREAL := {{ distances }}; (* How far each row moves, rising [{{ unit }}] *)
	OCPJ_ROW_CELL_TIME : ARRAY[0..OCPJ_LAST_ROW] OF LREAL := {{ cell_times }}; (* Each row's unit of time [s] *)
	OCPJ_ROW_FIRST_KNOT : ARRAY[0..{{ first_knots.last_index() }}] OF DINT := {{ first_knots }}; (* Where each row's knots start *)
	OCPJ_KNOT_CELL : ARRAY[0..{{ cells.last_index() }}] OF INT := {{ cells }}; (* Time of each knot [OCPJ_ROW_CELL_TIME] *)
	OCPJ_KNOT_ACCELERATION : ARRAY[0..{{ cells.last_index() }}] OF DINT := {{ accelerations }}; (* Whole numbers, so that each row ends exactly at rest [OCPJ_KNOT_UNIT] *)
END_VAR
{%- endblock %}

{% block purpose %}takes a move from a table that the generator has optimised and checked, in one call{% endblock %}

{% block variables %}
	Row : DINT; (* Lowest row that can be the first to reach far enough *)
	High : DINT; (* Highest such row *)
	Halfway : DINT; (* The row between them *)
	CellTime : LREAL; (* The row's unit of time [s] *)
	Knot : DINT; (* The knot that ends the piece *)
	Piece : OcpJPieceType; (* The piece at hand *)
	StartCell : INT; (* When it starts [CellTime] *)
	Span : LREAL; (* How long it lasts [s] *)
	Gain : LREAL; (* The acceleration that it adds [{{ unit }}/s^2] *)
	EndAcceleration : LREAL; (* [{{ unit }}/s^2] *)
{%- endblock %}

{% block body %}
(* Take the first row that reaches far enough. Each pass halves the range. *)
Row := 0;
High := OCPJ_LAST_ROW;
WHILE Row < High DO
	Halfway := (Row + High) / 2;
	IF OCPJ_ROW_DISTANCE[Halfway] < Job.Distance THEN
		Row := Halfway + 1;
	ELSE
		High := Halfway;
	END_IF;
END_WHILE;

CellTime := OCPJ_ROW_CELL_TIME[Row];
StartCell := 0;
Piece.StartTime := 0.0;
Piece.Position := 0.0;
Piece.Velocity := 0.0;
Piece.Acceleration := 0.0;
Plan.Count := 0;

(* The acceleration runs straight from knot to knot. *)
FOR Knot := OCPJ_ROW_FIRST_KNOT[Row] TO OCPJ_ROW_FIRST_KNOT[Row + 1] - 1 DO
	Span := INT_TO_LREAL(OCPJ_KNOT_CELL[Knot] - StartCell) * CellTime;
	IF Span <= 0.0 THEN
		ErrorID := OCPJ_ERROR_NO_PLAN;
		RETURN;
	END_IF;
	EndAcceleration := DINT_TO_LREAL(OCPJ_KNOT_ACCELERATION[Knot]) * OCPJ_KNOT_UNIT;
	Gain := EndAcceleration - Piece.Acceleration;
	Piece.Jerk := Gain / Span;
	Plan.Piece[Plan.Count] := Piece;
	Plan.Count := Plan.Count + 1;

	StartCell := OCPJ_KNOT_CELL[Knot];
	Piece.StartTime := Piece.StartTime + Span;
	Piece.Position := Piece.Position + Span * (Piece.Velocity + Span * (0.5 * Piece.Acceleration + Gain / 6.0));
	Piece.Velocity := Piece.Velocity + Span * (Piece.Acceleration + 0.5 * Gain);
	Piece.Acceleration := EndAcceleration;

	(* Here the frame is at rest and the axis at full speed, so a cruise of any length fits in. *)
	IF Knot = OCPJ_CRUISE_KNOT THEN
		IF Job.Distance > OCPJ_ROW_DISTANCE[Row] AND Piece.Velocity > 0.0 THEN
			Piece.Jerk := 0.0;
			Plan.Piece[Plan.Count] := Piece;
			Plan.Count := Plan.Count + 1;
			Piece.StartTime := Piece.StartTime + (Job.Distance - OCPJ_ROW_DISTANCE[Row]) / Piece.Velocity;
			Piece.Position := Piece.Position + (Job.Distance - OCPJ_ROW_DISTANCE[Row]);
		END_IF;
	END_IF;
END_FOR;

Plan.Piece[Plan.Count] := Piece;
Plan.Duration := Piece.StartTime;

(* A damaged row would not end at rest, or not where the table says. *)
IF ABS(Piece.Position - MAX(Job.Distance, OCPJ_ROW_DISTANCE[Row])) <= (OCPJ_LIMIT_SLACK - 1.0) * Piece.Position THEN
	Plan.Scale := OcpJScale(Job.Target - Job.StartPosition, Piece);
	IsReady := Plan.Scale <> 0.0;
END_IF;
{%- endblock %}
