FUNCTION_BLOCK OcpJJoinCells (* Internal: turns the cells of a manoeuvre into pieces, and adds to a bridge the shaped plan that overlaps it *)
VAR_INPUT
	Restart : BOOL; (* Plan has only its start state *)
	Duration : LREAL; (* Up to here [s] *)
	Handover : LREAL; (* The time of Plan that is time 0 of Sequel [s] *)
END_VAR
VAR_OUTPUT
	IsReady : BOOL; (* Plan is complete *)
	HasRoom : BOOL; (* It has held all pieces so far *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Not changed *)
	Sequel : OcpJMotionType; (* The shaped motion after a bridge, with no jerk in its first piece; not changed *)
	Plan : OcpJPlanType; (* Gets the pieces *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	Moment : LREAL; (* The start of the next piece [s] *)
	Ending : LREAL; (* Its end [s] *)
	Jerk : LREAL; (* In it [{{ unit }}/s^3] *)
	Cell : DINT; (* The cell in which it lies *)
	Tap : DINT; (* One of the shaper's copies of the plan of Sequel *)
	Index : ARRAY[0..OCPJ_LAST_TAP] OF DINT; (* For each copy, the piece in which it lies *)
	Offset : LREAL; (* From a time of that copy to a time of Plan [s] *)
	Work : DINT; (* For one piece *)
END_VAR
IF Restart THEN
	Moment := 0.0;
	Cell := 0;
	HasRoom := TRUE;
	FOR Tap := 0 TO OCPJ_LAST_TAP DO
		Index[Tap] := 0;
	END_FOR;
	Work := SEL(Cells.IsLanding, 75 + 26 * (OCPJ_LAST_TAP + 1), 70);
END_IF;

WHILE Moment < Duration AND HasRoom AND Budget >= Work DO
	Budget := Budget - Work;
	Jerk := 0.0;
	Ending := Duration;
	IF Moment >= DINT_TO_LREAL(Cell + 1) * Cells.CellTime THEN
		Cell := Cell + 1;
	END_IF;
	IF Cell < Cells.Count THEN
		Jerk := OCPJ_MAX_JERK * Cells.Jerk[Cell];
		Ending := DINT_TO_LREAL(Cell + 1) * Cells.CellTime;
	END_IF;

	IF NOT Cells.IsLanding THEN
		FOR Tap := 0 TO OCPJ_LAST_TAP DO
			Offset := Handover + Sequel.Delay * OCPJ_TAP_DELAY[Tap];
			WHILE Sequel.Plan.Piece[Index[Tap] + 1].StartTime + Offset <= Moment DO
				Index[Tap] := Index[Tap] + 1;
			END_WHILE;
			Jerk := Jerk + OCPJ_TAP_WEIGHT[Tap] * Sequel.Plan.Piece[Index[Tap]].Jerk;
			Ending := MIN(Ending, Sequel.Plan.Piece[Index[Tap] + 1].StartTime + Offset);
		END_FOR;
	END_IF;
	HasRoom := OcpJAppend(Ending - Moment, Jerk, Plan);
	Moment := Ending;
END_WHILE;
IsReady := Moment >= Duration OR NOT HasRoom;
END_FUNCTION_BLOCK
