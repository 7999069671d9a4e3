VAR CONSTANT
	OCPJ_SHAPER_WEIGHT : LREAL := {{ shaper_weight }}; (* Share of the first of a zero-vibration shaper's two copies *)
END_VAR
FUNCTION_BLOCK OcpJShapedCandidate (* Internal: the fastest S-curve through a zero-vibration shaper, which always keeps the limits *)
VAR_INPUT
	Job : OcpJJobType; (* The move to make *)
END_VAR
VAR_OUTPUT
	Candidate : OcpJCandidateType; (* Its pulses are shaped ramps *)
END_VAR
VAR
	RampTime : LREAL; (* How long each of the S-curve's four ramps takes [s] *)
	HalfPeriod : LREAL; (* Delay of the shaper's second copy [s] *)
END_VAR
IF Job.Distance <= 0.0 OR Job.Velocity <= 0.0 OR Job.Acceleration <= 0.0 OR Job.Omega <= 0.0 THEN
	RETURN;
END_IF;

(* Up to the velocity limit, if the distance allows it. *)
RampTime := MIN(Job.Acceleration / OCPJ_MAX_JERK, SQRT(Job.Velocity / OCPJ_MAX_JERK));
Candidate.SecondStart := Job.Velocity / (OCPJ_MAX_JERK * RampTime);
Candidate.ThirdStart := Job.Distance / Job.Velocity;
IF Candidate.ThirdStart < Candidate.SecondStart + RampTime THEN
	(* Else up to the acceleration limit, or as far as the jerk gets. *)
	RampTime := Job.Acceleration / OCPJ_MAX_JERK;
	IF Job.Distance >= 2.0 * Job.Acceleration * RampTime * RampTime THEN
		Candidate.SecondStart := 0.5 * (SQRT(RampTime * RampTime + 4.0 * Job.Distance / Job.Acceleration) - RampTime);
	ELSE
		(* A cube root. A step of Newton's method follows, in case EXP and LN are only as exact as a REAL. *)
		RampTime := EXP(LN(0.5 * Job.Distance / OCPJ_MAX_JERK) / 3.0);
		RampTime := (2.0 * RampTime + 0.5 * Job.Distance / (OCPJ_MAX_JERK * RampTime * RampTime)) / 3.0;
		Candidate.SecondStart := RampTime;
	END_IF;
	Candidate.ThirdStart := Candidate.SecondStart + RampTime;
END_IF;

HalfPeriod := 0.5 * OCPJ_TWO_PI / Job.Omega;
Candidate.Outer.StepTime[0] := 0.0;
Candidate.Outer.StepTime[1] := RampTime;
Candidate.Outer.StepTime[2] := HalfPeriod;
Candidate.Outer.StepTime[3] := HalfPeriod + RampTime;
Candidate.Outer.JerkStep[0] := OCPJ_SHAPER_WEIGHT * OCPJ_MAX_JERK;
Candidate.Outer.JerkStep[1] := -Candidate.Outer.JerkStep[0];
Candidate.Outer.JerkStep[2] := OCPJ_MAX_JERK - Candidate.Outer.JerkStep[0];
Candidate.Outer.JerkStep[3] := -Candidate.Outer.JerkStep[2];
Candidate.Inner := Candidate.Outer;
Candidate.Cruises := TRUE;
Candidate.Level := OCPJ_MAX_JERK * RampTime;
Candidate.LastStart := Candidate.ThirdStart + Candidate.SecondStart;
Candidate.Duration := Candidate.LastStart + HalfPeriod + RampTime;
END_FUNCTION_BLOCK
