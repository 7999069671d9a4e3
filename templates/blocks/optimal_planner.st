{% extends "blocks/move/planner.st" %}

{% block helpers -%}
VAR CONSTANT
	OCPJ_LAST_ROW : DINT := {{ distances.last_index() }}; (* Highest row of the table of optimal moves *)
	OCPJ_ROW_CELLS : LREAL := {{ row_cells }}.0; (* How long every row lasts [OCPJ_ROW_CELL_TIME] *)
	OCPJ_SHAPER_LAG : LREAL := {{ shaper_delay }}; (* What the shaper adds to an S-curve at OCPJ_FREQUENCY [s] *)
{%- if let Some(calm) = calm_acceleration %}
	OCPJ_CALM_ACCELERATION : LREAL := {{ calm }}; (* Up to this, a shaped S-curve keeps the bound on ringing at OCPJ_FREQUENCY [{{ unit }}/s^2] *)
{%- endif %}
{%- if let Some((knot, velocity)) = cruise %}
	OCPJ_CRUISE_KNOT : DINT := {{ knot }}; (* The knot of the last row at which a longer move cruises *)
	OCPJ_CRUISE_VELOCITY : LREAL := {{ velocity }}; (* The velocity there [{{ unit }}/s] *)
{%- endif %}
	OCPJ_KNOT_UNIT : LREAL := {{ knot_unit }}; (* Unit of OCPJ_KNOT_ACCELERATION [{{ unit }}/s^2] *)
	OCPJ_ROW_DISTANCE : ARRAY[0..OCPJ_LAST_ROW] OF LREAL := {{ distances }}; (* How far each row moves, rising [{{ unit }}] *)
	OCPJ_ROW_CELL_TIME : ARRAY[0..OCPJ_LAST_ROW] OF LREAL := {{ cell_times }}; (* Each row's unit of time [s] *)
	OCPJ_ROW_HEADROOM : ARRAY[0..OCPJ_LAST_ROW, 0..1] OF REAL := {{ headrooms }}; (* The velocity and the acceleration limit, each over the row's peak *)
	OCPJ_ROW_FIRST_KNOT : ARRAY[0..{{ first_knots.last_index() }}] OF DINT := {{ first_knots }}; (* Where each row's knots start *)
	OCPJ_KNOT_SPAN : ARRAY[0..{{ spans.last_index() }}] OF INT := {{ spans }}; (* The time to each knot from the one before [OCPJ_ROW_CELL_TIME] *)
	OCPJ_KNOT_ACCELERATION : ARRAY[0..{{ spans.last_index() }}] OF DINT := {{ accelerations }}; (* Whole numbers, so that each row ends exactly at rest [OCPJ_KNOT_UNIT] *)
END_VAR
{%- endblock %}

{% block purpose %}scales a move that the generator has optimised and checked, or finds the shaper faster{% endblock %}

{% block variables %}
	Row : DINT; (* Lowest row that can be the first to reach far enough *)
	High : DINT; (* Highest such row *)
	Halfway : DINT; (* The row between them *)
	Detuning : LREAL; (* The job's frequency over OCPJ_FREQUENCY: rows run this much faster *)
	VelocityRoom : LREAL; (* The velocity limit of the job, over that of the faster rows *)
	AccelerationRoom : LREAL; (* The same for the acceleration *)
	JerkRoom : LREAL; (* The same for the jerk *)
	TrialSize : LREAL; (* The largest factor on the distance of the row Halfway that keeps the limits *)
	Size : LREAL; (* The same for the chosen row *)
	Reach : LREAL; (* How far that row then moves [{{ unit }}] *)
	CellTime : LREAL; (* Its unit of time [s] *)
	KnotUnit : LREAL; (* Its unit of acceleration [{{ unit }}/s^2] *)
{%- if cruise.is_some() %}
	CruiseTime : LREAL; (* [s] *)
{%- endif %}
	RivalTime : LREAL; (* The duration of the S-curve that, once shaped, ends a cycle before the row [s] *)
	RivalRamp : LREAL; (* How long its acceleration rises [s] *)
	RivalAcceleration : LREAL; (* Its peak [{{ unit }}/s^2] *)
	RivalVelocity : LREAL; (* Its peak [{{ unit }}/s] *)
	Knot : DINT; (* The knot that ends the piece *)
	NextKnot : DINT; (* The first for this call *)
	EndKnot : DINT; (* The first for the next call *)
	Offset : DINT; (* From that to the index of the piece *)
	Piece : OcpJPieceType; (* The piece at hand *)
	Span : LREAL; (* How long it lasts [s] *)
	EndAcceleration : LREAL; (* [{{ unit }}/s^2] *)
{%- endblock %}

{% block body %}
IF Restart THEN
	Plan.Cruise := 0;

	(* A row that runs faster or slower with the frequency still leaves every mode at rest. *)
	Detuning := 1.0;
	TrialSize := 1.0;
	IF Job.IsChanged THEN
		IF Job.Velocity <= 0.0 OR Job.Acceleration <= 0.0 OR Job.Omega <= 0.0 THEN
			ErrorID := OCPJ_ERROR_NO_PLAN;
			RETURN;
		END_IF;
		Detuning := Job.Omega / (OCPJ_TWO_PI * OCPJ_FREQUENCY);
		VelocityRoom := Job.Velocity / (OCPJ_MAX_VELOCITY * Detuning);
		AccelerationRoom := Job.Acceleration / (OCPJ_MAX_ACCELERATION * Detuning * Detuning);
		JerkRoom := 1.0 / (Detuning * Detuning * Detuning);
{%- if calm_acceleration.is_some() %}
		(* A row that grew would ring by more than the bound. *)
		JerkRoom := MIN(JerkRoom, 1.0);
{%- endif %}
	END_IF;

	(* Take the first row that reaches far enough. Each pass halves the range. *)
	Row := 0;
	High := OCPJ_LAST_ROW + 1;
	WHILE Row < High DO
		Halfway := (Row + High) / 2;
		IF Job.IsChanged THEN
			TrialSize := MIN(JerkRoom, VelocityRoom * REAL_TO_LREAL(OCPJ_ROW_HEADROOM[Halfway, 0]));
			TrialSize := MIN(TrialSize, AccelerationRoom * REAL_TO_LREAL(OCPJ_ROW_HEADROOM[Halfway, 1]));
		END_IF;
		IF TrialSize * OCPJ_ROW_DISTANCE[Halfway] < Job.Distance{% if cruise.is_some() %} AND Halfway < OCPJ_LAST_ROW{% endif %} THEN
			Row := Halfway + 1;
		ELSE
			High := Halfway;
			Size := TrialSize;
		END_IF;
	END_WHILE;
	IF Row > OCPJ_LAST_ROW OR Size <= 0.0 THEN
		IsShaped := TRUE;
		IsReady := TRUE;
		RETURN;
	END_IF;

	Reach := Size * OCPJ_ROW_DISTANCE[Row];
	CellTime := OCPJ_ROW_CELL_TIME[Row] / Detuning;
	RivalTime := OCPJ_ROW_CELLS * CellTime;
{%- if cruise.is_some() %}
	CruiseTime := 0.0;
	IF Job.Distance > Reach THEN
		CruiseTime := (Job.Distance - Reach) / (Size * Detuning * OCPJ_CRUISE_VELOCITY);
		RivalTime := RivalTime + CruiseTime;
		Reach := Job.Distance;
	END_IF;
{%- endif %}

	(* A shaped move costs more in each cycle, so it must arrive a cycle before the row. *)
	RivalTime := (OcpJCycles(RivalTime) - 1.0) * OCPJ_CYCLE_TIME - OCPJ_SHAPER_LAG / Detuning;
	IF RivalTime > 0.0 THEN
		RivalRamp := MIN(Job.Acceleration / OCPJ_MAX_JERK, 0.25 * RivalTime);
		IF OCPJ_MAX_JERK * RivalRamp * RivalRamp > Job.Velocity THEN
			RivalRamp := SQRT(Job.Velocity / OCPJ_MAX_JERK);
		END_IF;
		RivalAcceleration := OCPJ_MAX_JERK * RivalRamp;
		RivalVelocity := MIN(Job.Velocity, RivalAcceleration * (0.5 * RivalTime - RivalRamp));
		IF RivalVelocity * (RivalTime - RivalRamp - RivalVelocity / RivalAcceleration) > Job.Distance
{%- if calm_acceleration.is_some() && shaper_keeps_bound %}
			AND (Detuning >= 1.0 OR RivalAcceleration <= OCPJ_CALM_ACCELERATION * Detuning * Detuning)
{%- else if calm_acceleration.is_some() %}
			AND RivalAcceleration <= OCPJ_CALM_ACCELERATION * Detuning * Detuning
{%- endif %} THEN
			IsShaped := TRUE;
			IsReady := TRUE;
			RETURN;
		END_IF;
	END_IF;

	KnotUnit := Size * Detuning * Detuning * OCPJ_KNOT_UNIT;
	Offset := -OCPJ_ROW_FIRST_KNOT[Row];
	Piece.StartTime := 0.0;
	Piece.Position := 0.0;
	Piece.Velocity := 0.0;
	Piece.Acceleration := 0.0;
	NextKnot := OCPJ_ROW_FIRST_KNOT[Row];
END_IF;

(* The acceleration runs straight from knot to knot. What this cycle cannot pay for is left to the next. *)
EndKnot := MIN(OCPJ_ROW_FIRST_KNOT[Row + 1], NextKnot + OCPJ_WORK_TO_PLAN / OCPJ_WORK_PIECE);
FOR Knot := NextKnot TO EndKnot - 1 DO
	Span := INT_TO_LREAL(OCPJ_KNOT_SPAN[Knot]) * CellTime;
	IF Span <= 0.0 THEN
		ErrorID := OCPJ_ERROR_NO_PLAN;
		RETURN;
	END_IF;
	EndAcceleration := DINT_TO_LREAL(OCPJ_KNOT_ACCELERATION[Knot]) * KnotUnit;
	Piece.Jerk := (EndAcceleration - Piece.Acceleration) / Span;
	Plan.Piece[Knot + Offset] := Piece;

	Piece.StartTime := Piece.StartTime + Span;
	Piece.Position := Piece.Position + Span * (Piece.Velocity + Span * (2.0 * Piece.Acceleration + EndAcceleration) / 6.0);
	Piece.Velocity := Piece.Velocity + 0.5 * Span * (Piece.Acceleration + EndAcceleration);
	Piece.Acceleration := EndAcceleration;
{%- if cruise.is_some() %}

	(* Here the frame is at rest and the axis at full speed, so a cruise of any length fits in. *)
	IF Knot = OCPJ_CRUISE_KNOT THEN
		Offset := Offset + 1;
		Plan.Cruise := Knot + Offset;
		Piece.Jerk := 0.0;
		Plan.Piece[Plan.Cruise] := Piece;
		Piece.StartTime := Piece.StartTime + CruiseTime;
		Piece.Position := Piece.Position + CruiseTime * Piece.Velocity;
	END_IF;
{%- endif %}
END_FOR;
NextKnot := EndKnot;
IF EndKnot < OCPJ_ROW_FIRST_KNOT[Row + 1] THEN
	RETURN;
END_IF;

Plan.Count := EndKnot + Offset;
Plan.Piece[Plan.Count] := Piece;
Plan.Duration := Piece.StartTime;

(* A damaged row would not end at rest, or not where the table says. *)
IF ABS(Piece.Position - Reach) <= (OCPJ_LIMIT_SLACK - 1.0) * Piece.Position THEN
	Plan.Scale := OcpJScale(Job.Target - Job.StartPosition, Piece);
	IsReady := Plan.Scale <> 0.0;
END_IF;
{%- endblock %}
