VAR CONSTANT
	OCPJ_CASE_OVERLAP : DINT := 0; (* The cases of the route: its list with zones *)
	OCPJ_CASE_STOPS : DINT := 1; (* The same with zones of 0 *)
	OCPJ_CASE_HALT : DINT := 2; (* Halt comes as the second leg starts *)
	OCPJ_CASE_STOP : DINT := 3; (* Stop comes then *)
	OCPJ_CASE_INTERRUPT : DINT := 4; (* A list back to the start interrupts then *)
	OCPJ_CASE_TOO_FEW : DINT := 5; (* The list has no point *)
	OCPJ_CASE_TOO_MANY : DINT := 6; (* It has too many *)
	OCPJ_CASE_BAD_VALUE : DINT := 7; (* From here, three for each axis: its last position, its last zone or its frequency is out of range *)
	OCPJ_LAST_ROUTE_CASE : DINT := {{ 6 + 3 * axes.len() }}; (* The last of those *)
	OCPJ_CASE_CYCLES : DINT := {{ case_cycles }}; (* No case takes so many *)
END_VAR
FUNCTION_BLOCK OcpJRouteCase (* Internal: runs one cycle of a case in each call. Axis 1 moves out, then all others move, then axis 1 moves back. *)
VAR_INPUT
	Restart : BOOL; (* Index is new *)
	Index : DINT; (* From 0 to OCPJ_LAST_ROUTE_CASE *)
END_VAR
VAR_OUTPUT
	IsFinished : BOOL; (* The list has ended, is overdue, or has broken a rule *)
	Passed : BOOL; (* With the right result, in time, and within the zones and the limits *)
	Verdict : OcpJVerdictType; (* Why not *)
END_VAR
VAR
	Mover : OcpJRoute; (* The block under test *)
	Cycle : DINT; (* -2 disables the block, -1 enables it, 0 gives the list *)
	Since : DINT; (* The cycles since the second leg has shown, or 0 *)
	Other : DINT; (* Any axis *)
	Wrong : DINT; (* The axis with the bad value, or 0 *)
	Answer : DINT; (* The ErrorID that must follow *)
	Start : ARRAY[1..OCPJ_AXES] OF LREAL; (* Of each axis *)
	Goal : ARRAY[1..OCPJ_AXES] OF LREAL; (* The other end of its way *)
	Period : ARRAY[1..OCPJ_AXES] OF LREAL; (* 0 unless it is endless *)
	MostGain : ARRAY[1..OCPJ_AXES] OF LREAL; (* The most by which its step may change in a cycle *)
	Earlier : ARRAY[1..OCPJ_AXES] OF LREAL; (* Its last setpoint *)
	LastStride : ARRAY[1..OCPJ_AXES] OF LREAL; (* Its step to there *)
	Stride : LREAL; (* Its step in this cycle *)
	IsBetween : BOOL; (* It is at neither end of its way *)
	Zone : LREAL; (* Of axis 1; the others have no bound *)
END_VAR
Cycle := SEL(Restart, Cycle + 1, -2);
IF Restart THEN
{%- for axis in axes %}
	Start[{{ loop.index }}] := {{ axis.start }};
	Goal[{{ loop.index }}] := {{ axis.goal }};
	Period[{{ loop.index }}] := {% if axis.is_endless %}OCPJ{{ loop.index }}_PERIOD{% else %}0.0{% endif %};
	MostGain[{{ loop.index }}] := {{ axis.most_gain }};
{%- endfor %}
	Zone := SEL(Index = OCPJ_CASE_STOPS, 0.4 * ABS(OcpJShorterWay(Start[1], Goal[1], Period[1])), 0.0);
	FOR Other := 1 TO OCPJ_AXES DO
		Mover.StartPosition[Other] := Start[Other];
		Mover.Frequency[Other] := 0.0;
		Mover.Point[1].Position[Other] := SEL(Other = 1, Start[Other], Goal[Other]);
		Mover.Point[2].Position[Other] := Goal[Other];
		Mover.Point[3].Position[Other] := SEL(Other = 1, Goal[Other], Start[Other]);
		Mover.Point[1].Zone[Other] := SEL(Other = 1 OR Index = OCPJ_CASE_STOPS, OCPJ_WIDEST_ZONE, Zone);
		Mover.Point[2].Zone[Other] := Mover.Point[1].Zone[Other];
		Mover.Point[3].Zone[Other] := 0.0;
		Earlier[Other] := Start[Other];
		LastStride[Other] := 0.0;
	END_FOR;
	Mover.PointCount := 3;
	Verdict.HasFailed := FALSE;
	Since := 0;
	Wrong := 0;
	Answer := OCPJ_NO_ERROR;
	IF Index >= OCPJ_CASE_BAD_VALUE THEN
		Wrong := MIN(1 + (Index - OCPJ_CASE_BAD_VALUE) / 3, OCPJ_AXES);
		CASE (Index - OCPJ_CASE_BAD_VALUE) MOD 3 OF
		0:
			Mover.Point[3].Position[Wrong] := 1.0E30;
			Answer := OCPJ_ERROR_TARGET;
		1:
			Mover.Point[3].Zone[Wrong] := -1.0E-30;
			Answer := OCPJ_ERROR_ZONE;
		ELSE
			Mover.Frequency[Wrong] := 1.0E-30;
			Answer := OCPJ_ERROR_FREQUENCY;
		END_CASE;
	ELSIF Index >= OCPJ_CASE_TOO_FEW THEN
		Mover.PointCount := SEL(Index = OCPJ_CASE_TOO_FEW, OCPJ_MOST_POINTS + 1, 0);
		Answer := OCPJ_ERROR_POINT_COUNT;
	END_IF;
ELSIF Since = 2 AND Index = OCPJ_CASE_INTERRUPT THEN
	Mover.PointCount := 1;
	FOR Other := 1 TO OCPJ_AXES DO
		Mover.Point[1].Position[Other] := Start[Other];
	END_FOR;
END_IF;

Mover(Enable := Cycle >= -1, CycleTime := OCPJ_CYCLE_TIME, Execute := Cycle >= 0 AND (Since <> 1 OR Index <> OCPJ_CASE_INTERRUPT),
	Interrupt := TRUE, Halt := Since > 0 AND Index = OCPJ_CASE_HALT, Stop := Since > 0 AND Index = OCPJ_CASE_STOP);
IsFinished := FALSE;
IF Cycle < 0 THEN
	RETURN;
END_IF;

Passed := OcpJExpect(DINT_TO_LREAL(Mover.ErrorID), DINT_TO_LREAL(Answer), 0.0, Verdict);
Passed := OcpJExpectTrue(Mover.ErrorAxis = Wrong AND (NOT Mover.Error OR NOT Mover.Moving), Verdict);
Passed := OcpJExpectAtMost(DINT_TO_LREAL(Cycle), DINT_TO_LREAL(OCPJ_CASE_CYCLES), Verdict);
FOR Other := 1 TO OCPJ_AXES DO
	Stride := OcpJShorterWay(Earlier[Other], Mover.SetPosition[Other], Period[Other]);
	Passed := OcpJExpectAtMost(ABS(Stride - LastStride[Other]), MostGain[Other], Verdict);
	Earlier[Other] := Mover.SetPosition[Other];
	LastStride[Other] := Stride;
	IsBetween := Earlier[Other] <> Start[Other] AND Earlier[Other] <> Goal[Other];
	IF IsBetween AND Other > 1 AND Index <= OCPJ_CASE_HALT THEN
		Passed := OcpJExpectAtMost(ABS(OcpJShorterWay(Earlier[1], Goal[1], Period[1])), Zone, Verdict);
	END_IF;
END_FOR;
IF Since > 0 OR Earlier[2] <> Start[2] THEN
	Since := Since + 1;
END_IF;
IsFinished := NOT Passed OR (Mover.Execute AND NOT Mover.Busy AND NOT Mover.Moving);

IF IsFinished AND (Mover.Halt OR Mover.Stop) THEN
	Passed := OcpJExpectTrue(Mover.CommandAborted, Verdict);
ELSIF IsFinished AND Answer = OCPJ_NO_ERROR THEN
	Passed := OcpJExpectTrue(Mover.Done AND Mover.PointsPassed = Mover.PointCount, Verdict);
	FOR Other := 1 TO OCPJ_AXES DO
		Passed := OcpJExpect(Mover.SetPosition[Other], Mover.Point[Mover.PointCount].Position[Other], 0.0, Verdict);
	END_FOR;
END_IF;
END_FUNCTION_BLOCK
