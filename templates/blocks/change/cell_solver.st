{% include "blocks/change/ringing_row.st" %}
{% include "blocks/change/limit_row.st" %}
{% include "blocks/change/active_set.st" %}
VAR CONSTANT
	OCPJ_SOLVER_MODES : DINT := 0; (* What the solver does next: take a condition that leaves a mode at rest *)
	OCPJ_SOLVER_LIMITS : DINT := 1; (* Take another condition, or find a broken limit *)
	OCPJ_SOLVER_PROBES : DINT := 2; (* See whether the next probe rings too much *)
	OCPJ_SOLVER_RINGING : DINT := 3; (* Take its bound as a row *)
	OCPJ_SOLVER_LOAD : DINT := 4; (* Start on the row that was found *)
	OCPJ_SOLVER_PROJECT : DINT := 5; (* Find the change that meets it and keeps the active rows *)
	OCPJ_SOLVER_MEET : DINT := 6; (* Make that change *)
	OCPJ_SOLVER_RELEASE : DINT := 7; (* Let go of a limit that stands in its way *)
	OCPJ_SOLVER_SOLVED : DINT := 8; (* The solver has ended, and Cells holds the solution *)
	OCPJ_SOLVER_FAILED : DINT := 9; (* The solver has ended, and there is no solution *)
END_VAR
FUNCTION_BLOCK OcpJCellSolver (* Internal: finds the jerks that are nearest to the guess and keep every row, or shows that there are none, over several calls *)
VAR_INPUT
	Restart : BOOL; (* Cells is new *)
END_VAR
VAR_OUTPUT
	State : DINT; (* One of the OCPJ_SOLVER constants *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Gets the jerks *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	Rows : OcpJActiveSetType; (* The active ones *)
	Row : OcpJRowType; (* The one that is being met *)
	Limits : DINT; (* How many of them are limits *)
	Vector : DINT; (* The next of the basis to work on *)
	Part : LREAL; (* 0 for the real part of a ringing, 1 for the imaginary one *)
	Unseen : DINT; (* How many probes are left to look at before the jerks are a solution *)
	Probe : OcpJProbe; (* Looks at each in turn *)
END_VAR
IF Restart THEN
	State := OCPJ_SOLVER_MODES;
	Limits := 0;
	Probe.Probe := 0;
	Rows.Count := 0;
	Rows.NewForce := 0.0;
	Rows.Conditions := Cells.Conditions;
	Rows.LastEntry := OCPJ_LAST_CELL;
END_IF;

WHILE Budget >= OCPJ_STEP_WORK[State] + Limits * OCPJ_LIMIT_WORK[State] DO
	Budget := Budget - OCPJ_STEP_WORK[State] - Limits * OCPJ_LIMIT_WORK[State];
	IF State = OCPJ_SOLVER_PROJECT THEN
		Vector := OcpJProject(Vector, Rows);
		State := SEL(Vector < Rows.Count, OCPJ_SOLVER_MEET, OCPJ_SOLVER_PROJECT);

	ELSIF State = OCPJ_SOLVER_MODES THEN
		Part := DINT_TO_LREAL(Rows.Count MOD 2);
		Row.Excess := OcpJRingingRow((OCPJ_FIRST_PROBE[Rows.Count / 2] + OCPJ_FIRST_PROBE[Rows.Count / 2 + 1]) / 2, 1.0 - Part, Part, Cells, Row);
		State := OCPJ_SOLVER_LOAD;

	ELSIF State = OCPJ_SOLVER_LIMITS THEN
		Row.Excess := OcpJLimitRow(SEL(Rows.Count < Rows.Conditions, 0, Rows.Count - 2 * OCPJ_LAST_MODE - 1), Cells, Row);
		State := SEL(Rows.Count < Rows.Conditions OR Row.Excess > 0.0, OCPJ_SOLVER_PROBES, OCPJ_SOLVER_LOAD);
		Unseen := OCPJ_LAST_PROBE + 1;

	ELSIF State = OCPJ_SOLVER_PROBES THEN
		Probe(Cells := Cells);
		IF Probe.Excess > 0.0 THEN
			State := OCPJ_SOLVER_RINGING;
		ELSE
			Probe.Probe := (Probe.Probe + 1) MOD (OCPJ_LAST_PROBE + 1);
			Unseen := Unseen - 1;
			State := SEL(Unseen > 0, OCPJ_SOLVER_SOLVED, State);
		END_IF;

	ELSIF State = OCPJ_SOLVER_RINGING THEN
		Row.Excess := OcpJRingingRow(Probe.Probe, Probe.AlongRe, Probe.AlongIm, Cells, Row);
		Row.Excess := Probe.Excess;
		State := OCPJ_SOLVER_LOAD;

	ELSIF State = OCPJ_SOLVER_LOAD THEN
		Rows.Change := Row;
		Vector := 0;
		State := SEL(Rows.Count > 0, OCPJ_SOLVER_MEET, OCPJ_SOLVER_PROJECT);

	ELSIF State = OCPJ_SOLVER_MEET THEN
		IF NOT OcpJMeetRow(Rows, Row, Cells) THEN
			State := OCPJ_SOLVER_FAILED;
		ELSIF Rows.Released > 0 THEN
			State := OCPJ_SOLVER_RELEASE;
			Vector := Rows.Conditions;
		ELSE
			State := SEL(Rows.Count / 2 > OCPJ_LAST_MODE, OCPJ_SOLVER_MODES, OCPJ_SOLVER_LIMITS);
			Limits := Rows.LastEntry - OCPJ_LAST_CELL;
		END_IF;

	ELSIF State = OCPJ_SOLVER_RELEASE THEN
		IF Vector < Rows.Count - 1 THEN
			Vector := OcpJRelease(Vector, Rows);
		ELSE
			(* Only the last vector still holds the released limit. Both go. *)
			Rows.Force[Rows.Released] := Rows.Force[Rows.LastEntry];
			Rows.LastEntry := Rows.LastEntry - 1;
			Rows.Count := Rows.Count - 1;
			Limits := Limits - 1;
			State := OCPJ_SOLVER_LOAD;
		END_IF;
	END_IF;
END_WHILE;
END_FUNCTION_BLOCK
