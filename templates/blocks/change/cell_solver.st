{% include "blocks/change/ringing_row.st" %}
{% include "blocks/change/rows.st" %}
{% include "blocks/change/overshoot_row.st" %}
{% include "blocks/change/projection.st" %}
VAR CONSTANT
	OCPJ_CHECK_END : DINT := 0; (* What the cells are checked for, in this order: the conditions at their end *)
	OCPJ_CHECK_GUESS : DINT := 1; (* The ringing of a guess with a wrong frequency, where that has no limit *)
	OCPJ_CHECK_ROOM : DINT := 2; (* Room to brake after a bridge *)
	OCPJ_CHECK_JERK : DINT := 3; (* The jerk limit *)
	OCPJ_CHECK_LIMITS : DINT := 4; (* The acceleration and the velocity limit *)
	OCPJ_CHECK_PROBE : DINT := 5; (* The ringing of the first probe; the others follow *)
END_VAR
FUNCTION_BLOCK OcpJCellSolver (* Internal: changes the guessed jerks of a manoeuvre a little at a time, until it meets all conditions and limits *)
VAR_INPUT
	Restart : BOOL; (* Cells is new *)
END_VAR
VAR_OUTPUT
	IsSolved : BOOL; (* Cells holds a solution *)
	HasFailed : BOOL; (* None was found *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Gets the jerks *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	Check : DINT; (* The one at hand: one of the OCPJ_CHECK constants, or a later probe *)
	Work : DINT; (* That it takes *)
	Probe : DINT; (* That it follows, if any *)
	Row : OcpJRowType; (* What the last check has found *)
	IsProjecting : BOOL; (* That row is being met *)
	IsNew : BOOL; (* It has just been found *)
	Met : DINT; (* How many rows are met exactly, and stay so *)
	MustCalmGuess : BOOL; (* That has not been checked yet *)
	MustLeaveRoom : BOOL; (* To brake, and no row sees to that yet *)
	Projection : OcpJProjection; (* Meets a row *)
END_VAR
IF Restart THEN
	Check := OCPJ_CHECK_END;
	Met := 0;
	MustCalmGuess := Cells.CalmsGuess;
	MustLeaveRoom := Cells.Side <> 0.0;
	IsProjecting := FALSE;
	IsSolved := FALSE;
	HasFailed := FALSE;
END_IF;

(* A check that fails gives a row. Once that is met, the checks start again. Apart from the guess's, no row is let go,
   so a solution can be missed. The next proposal then tries other cells. *)
WHILE NOT IsSolved AND NOT HasFailed DO
	IsNew := NOT IsProjecting;
	IF IsNew THEN
		IF Check = OCPJ_CHECK_END THEN
			Work := 19 * Cells.Count;
		ELSIF Check = OCPJ_CHECK_ROOM THEN
			Work := 190 + 29 * Cells.Count;
		ELSIF Check = OCPJ_CHECK_JERK THEN
			Work := 10 * Cells.Count;
		ELSIF Check = OCPJ_CHECK_LIMITS THEN
			Work := SEL(Cells.IsLanding, 54, 44) * Cells.Count;
		ELSE
			Work := 130 + 34 * Cells.Count;
		END_IF;
		(* With the start of the projection, if the check fails. *)
		IF Budget < Work + 100 + 9 * Cells.Count THEN
			RETURN;
		END_IF;
		Budget := Budget - Work - 55;

		IF Check = OCPJ_CHECK_END THEN
			Row.Excess := OcpJEndRow(Met, Cells, Row);
		ELSIF Check = OCPJ_CHECK_GUESS THEN
			(* The limits will undo a part of this change, so it is made larger. *)
			Row.Excess := 1.5 * OcpJProbeRow(2, OCPJ_MOST_SENSITIVITY * REAL_TO_LREAL(OCPJ_SHAPER_RINGING[0]), Cells, Row);
			MustCalmGuess := FALSE;
		ELSIF Check = OCPJ_CHECK_ROOM THEN
			Row.Excess := OcpJOvershootRow(Cells, Row);
			MustLeaveRoom := MustLeaveRoom AND Row.Excess = 0.0;
		ELSIF Check = OCPJ_CHECK_JERK THEN
			Row.Excess := OcpJJerkRow(Cells, Row);
		ELSIF Check = OCPJ_CHECK_LIMITS THEN
			Row.Excess := OcpJLimitRow(Cells, Row);
		ELSE
			Probe := Check - OCPJ_CHECK_PROBE;
			Row.Excess := OcpJProbeRow(Probe, Cells.Sensitivity * REAL_TO_LREAL(OCPJ_SHAPER_RINGING[Probe / 3]), Cells, Row);
			(* Where no row was needed, its work is given back. *)
			Budget := Budget + SEL(Row.Excess = 0.0, 0, 90 + 18 * Cells.Count);
			HasFailed := Row.Excess < 0.0;
		END_IF;
		IsProjecting := Check = OCPJ_CHECK_END OR Row.Excess <> 0.0;
		HasFailed := HasFailed OR (IsProjecting AND Met >= Cells.Count);
		IsSolved := NOT IsProjecting AND Check = OCPJ_CHECK_PROBE + OCPJ_LAST_PROBE;
		Check := Check + SEL(IsProjecting, 1, 0);
	END_IF;

	IF IsProjecting AND NOT HasFailed THEN
		Budget := Budget - SEL(IsNew, 0, 30 + 9 * Cells.Count);
		Projection(Met := Met, Restart := IsNew, Row := Row, Cells := Cells, Budget := Budget);
		IF NOT Projection.IsMet AND NOT Projection.HasFailed THEN
			RETURN;
		END_IF;
		HasFailed := Projection.HasFailed AND Check <> OCPJ_CHECK_GUESS;
		IsProjecting := FALSE;
		Met := Met + SEL(Check = OCPJ_CHECK_GUESS, 1, 0);
		IF Met < Cells.Conditions THEN
			Check := OCPJ_CHECK_END;
		ELSIF MustCalmGuess THEN
			Check := OCPJ_CHECK_GUESS;
		ELSE
			Check := SEL(MustLeaveRoom, OCPJ_CHECK_JERK, OCPJ_CHECK_ROOM);
		END_IF;
	END_IF;
END_WHILE;
END_FUNCTION_BLOCK
