FUNCTION_BLOCK OcpJCutShort (* Internal: ends a change of velocity at the moment to brake for a target, over several calls if need be *)
VAR_INPUT
	Restart : BOOL; (* The other inputs are new *)
	Start : OcpJPieceType; (* The state before the change *)
	Target : LREAL; (* Counted like Start.Position [{{ unit }}] *)
	FirstShortfall : LREAL; (* By how much braking at once would fall short; its sign is the direction [{{ unit }}] *)
	AccelerationLimit : LREAL; (* [{{ unit }}/s^2] *)
	Tolerance : LREAL; (* A shortfall that counts as none [{{ unit }}] *)
	MostSteps : DINT; (* Of Newton's method *)
END_VAR
VAR_OUTPUT
	IsReady : BOOL; (* The moment is found, or no step is left *)
END_VAR
VAR_IN_OUT
	Push : OcpJRampsType; (* The change to full speed, after which it would be too late to brake *)
	Brake : OcpJRampsType; (* Gets the way from its new end to rest *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	Side : LREAL; (* 1 or -1: the direction *)
	Part : DINT; (* Of Push *)
	HasPart : BOOL; (* The moment lies in that one *)
	Piece : OcpJPieceType; (* The state at the start of that part *)
	Trial : OcpJPieceType; (* The state from which to brake *)
	Shortfall : LREAL; (* Of braking from Trial, along Side [{{ unit }}] *)
	PartShortfall : LREAL; (* Of braking from Piece [{{ unit }}] *)
	Span : LREAL; (* From Piece to Trial [s] *)
	TooEarly : LREAL; (* A span that falls short [s] *)
	TooLate : LREAL; (* A span that overshoots [s] *)
	Slope : LREAL; (* How fast the place of rest moves with Span [{{ unit }}/s] *)
	Steps : DINT; (* Of Newton's method, so far *)
END_VAR
IF Restart THEN
	Side := SEL(FirstShortfall < 0.0, 1.0, -1.0);
	PartShortfall := ABS(FirstShortfall);
	Piece := Start;
	Piece.Jerk := Push.Jerk[0];
	Part := 0;
	HasPart := FALSE;
	Steps := 0;
	IsReady := FALSE;
END_IF;

WHILE NOT HasPart AND Budget >= OCPJ_WORK_NEWTON DO
	Budget := Budget - OCPJ_WORK_NEWTON;
	Trial := Piece;
	Trial.StartTime := OcpJAdvance(Push.Span[Part], Trial);
	Shortfall := Side * (Target - Trial.Position - OcpJRamps(Trial.Velocity, Trial.Acceleration, 0.0, AccelerationLimit, Brake));
	IF Shortfall > Tolerance THEN
		PartShortfall := Shortfall;
		Part := Part + 1;
		Piece := Trial;
		Piece.Jerk := Push.Jerk[Part];
	END_IF;
	HasPart := Shortfall <= Tolerance OR Part = 2;
END_WHILE;

IF HasPart AND Steps = 0 THEN
	(* Start with the time that the shortfall would take from rest. *)
	IF Part = 1 THEN
		Span := SQRT(PartShortfall / AccelerationLimit) + MAX(0.0, -Side * Piece.Velocity / AccelerationLimit);
	ELSE
		Span := EXP(LN(0.5 * PartShortfall / OCPJ_MAX_JERK) / 3.0);
	END_IF;
	TooEarly := 0.0;
	TooLate := Push.Span[Part];
	Span := MIN(Span, TooLate);
	Push.Span[1] := SEL(Part < 1, Push.Span[1], 0.0);
	Push.Span[2] := SEL(Part < 2, Push.Span[2], 0.0);
END_IF;

WHILE HasPart AND NOT IsReady AND Budget >= OCPJ_WORK_NEWTON DO
	Budget := Budget - OCPJ_WORK_NEWTON;
	Steps := Steps + 1;
	Push.Span[Part] := Span;
	Trial := Piece;
	Trial.StartTime := OcpJAdvance(Span, Trial);
	Shortfall := Side * (Target - Trial.Position - OcpJRamps(Trial.Velocity, Trial.Acceleration, 0.0, AccelerationLimit, Brake));
	IsReady := ABS(Shortfall) <= Tolerance OR Steps >= MostSteps;
	IF Shortfall > 0.0 THEN
		TooEarly := Span;
	ELSE
		TooLate := Span;
	END_IF;

	(* The place of rest moves only as far as the jerk differs from that of braking. Where Newton's step leaves the range, halve the range. *)
	Slope := Side * (Trial.Velocity + Trial.Acceleration * (Brake.Span[0] + Brake.Span[1] + 0.5 * Brake.Span[2]))
		* (1.0 - Piece.Jerk * Brake.Jerk[0] / (OCPJ_MAX_JERK * OCPJ_MAX_JERK));
	IF ABS(Shortfall) < Slope * (TooLate - TooEarly) THEN
		Span := Span + Shortfall / Slope;
	ELSE
		Span := 0.5 * (TooEarly + TooLate);
	END_IF;
END_WHILE;
END_FUNCTION_BLOCK
