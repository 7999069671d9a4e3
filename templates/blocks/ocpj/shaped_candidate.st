VAR CONSTANT
	OCPJ_EARLY_SHARE : LREAL := {{ shaper_shares[0] }}; (* Of the first of a zero-vibration shaper's two copies *)
	OCPJ_LATE_SHARE : LREAL := {{ shaper_shares[1] }}; (* Of the second *)
END_VAR
FUNCTION_BLOCK OcpJShapedCandidate (* Internal: the fastest S-curve through a zero-vibration shaper, which always keeps the limits *)
VAR_INPUT
	Job : OcpJJobType; (* The move to make *)
	IsWanted : BOOL; (* Fill Stretches too *)
END_VAR
VAR_OUTPUT
	Level : LREAL; (* The S-curve's peak [{{ unit }}/s^2] *)
	UnshapedDuration : LREAL; (* No move is faster [s] *)
	Duration : LREAL; (* [s] *)
END_VAR
VAR_IN_OUT
	Stretches : OcpJStretchListType; (* The move *)
END_VAR
VAR
	RampTime : LREAL; (* How long each of the S-curve's four ramps takes [s] *)
	Push : LREAL; (* When the acceleration begins to fall [s] *)
	Cruise : LREAL; (* [s] *)
	Span : ARRAY[0..8] OF LREAL; (* The shaper's delay, the S-curve's seven phases, and the delay again [s] *)
	Jerk : ARRAY[0..8] OF LREAL; (* In each of them [{{ unit }}/s^3] *)
	Index : DINT; (* The stretch at hand *)
	Early : DINT; (* The phase that the first copy is in *)
	Late : DINT; (* That of the second copy *)
	EarlyLeft : LREAL; (* How long the first copy stays in its phase [s] *)
	LateLeft : LREAL; (* The same for the second copy [s] *)
END_VAR
IF Job.Distance <= 0.0 OR Job.Velocity <= 0.0 OR Job.Acceleration <= 0.0 OR Job.Omega <= 0.0 THEN
	RETURN;
END_IF;

(* Up to the velocity limit, if the distance allows it. *)
RampTime := Job.Acceleration / OCPJ_MAX_JERK;
IF Job.Velocity < Job.Acceleration * RampTime THEN
	RampTime := SQRT(Job.Velocity / OCPJ_MAX_JERK);
END_IF;
Push := Job.Velocity / (OCPJ_MAX_JERK * RampTime);
Cruise := Job.Distance / Job.Velocity - Push - RampTime;
IF Cruise < 0.0 THEN
	(* Else up to the acceleration limit, or as far as the jerk gets. *)
	Cruise := 0.0;
	RampTime := Job.Acceleration / OCPJ_MAX_JERK;
	IF Job.Distance >= 2.0 * Job.Acceleration * RampTime * RampTime THEN
		Push := 0.5 * (SQRT(RampTime * RampTime + 4.0 * Job.Distance / Job.Acceleration) - RampTime);
	ELSE
		(* A cube root. A step of Newton's method follows, in case EXP and LN are only as exact as a REAL. *)
		RampTime := EXP(LN(0.5 * Job.Distance / OCPJ_MAX_JERK) / 3.0);
		RampTime := (2.0 * RampTime + 0.5 * Job.Distance / (OCPJ_MAX_JERK * RampTime * RampTime)) / 3.0;
		Push := RampTime;
	END_IF;
END_IF;
Span[0] := 0.5 * OCPJ_TWO_PI / Job.Omega;
Level := OCPJ_MAX_JERK * RampTime;
UnshapedDuration := 2.0 * (Push + RampTime) + Cruise;
Duration := UnshapedDuration + Span[0];
IF NOT IsWanted THEN
	RETURN;
END_IF;

Span[1] := RampTime;
Span[2] := MAX(0.0, Push - RampTime);
Span[3] := RampTime;
Span[4] := Cruise;
Span[5] := RampTime;
Span[6] := Span[2];
Span[7] := RampTime;
Span[8] := Span[0];
Jerk[1] := OCPJ_MAX_JERK;
Jerk[3] := -OCPJ_MAX_JERK;
Jerk[5] := -OCPJ_MAX_JERK;
Jerk[7] := OCPJ_MAX_JERK;

(* A stretch ends whenever one of the copies enters its next phase. *)
Early := 1;
Late := 0;
EarlyLeft := Span[1];
LateLeft := Span[0];
Stretches.Last := 14;
Stretches.Cruise := SEL(Cruise > Span[0], 0, 7);
FOR Index := 0 TO 14 DO
	Stretches.Jerk[Index] := OCPJ_EARLY_SHARE * Jerk[Early] + OCPJ_LATE_SHARE * Jerk[Late];
	IF Early < 8 AND (EarlyLeft <= LateLeft OR Early = Late) THEN
		Stretches.Span[Index] := EarlyLeft;
		LateLeft := LateLeft - EarlyLeft;
		Early := Early + 1;
		EarlyLeft := Span[Early];
	ELSE
		Stretches.Span[Index] := LateLeft;
		EarlyLeft := EarlyLeft - LateLeft;
		Late := Late + 1;
		LateLeft := Span[Late];
	END_IF;
END_FOR;
END_FUNCTION_BLOCK
