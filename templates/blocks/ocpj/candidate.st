VAR CONSTANT
	OCPJ_SHORTEST_DISTANCE : LREAL := {{ shortest_distance }}; (* Shorter moves are this one scaled down [{{ unit }}] *)
END_VAR
FUNCTION_BLOCK OcpJCandidate (* Internal: proposes a move for one acceleration level *)
VAR_INPUT
	Job : OcpJJobType; (* The move to make *)
	Level : LREAL; (* [{{ unit }}/s^2] *)
END_VAR
VAR_OUTPUT
	Fits : BOOL; (* Candidate seems to keep the limits; if not, the level is too high *)
	Candidate : OcpJCandidateType; (* The proposal *)
END_VAR
VAR
	Outer : OcpJPulse; (* To Level *)
	Inner : OcpJPulse; (* To twice Level *)
	Distance : LREAL; (* [{{ unit }}] *)
	Peak : LREAL; (* Acceleration at the end of the outer pulse's first ramp [{{ unit }}/s^2] *)
	Half : LREAL; (* Between the centres of two pulses, without a cruise [s] *)
	RampTime : LREAL; (* How long a plain ramp to Level would take [s] *)
	Early : LREAL; (* Peak velocity on the inner pulse's first ramp [{{ unit }}/s] *)
	Late : LREAL; (* Peak velocity on its last ramp [{{ unit }}/s] *)
	Backwards : LREAL; (* Peak velocity backwards between them [{{ unit }}/s] *)
	Touching : LREAL; (* Cruise speed at which the two inner pulses touch [{{ unit }}/s] *)
	Overshoot : LREAL; (* How far a pulse lifts the velocity above the cruise [{{ unit }}/s] *)
	Speed : LREAL; (* Of the cruise [{{ unit }}/s] *)
END_VAR
Fits := FALSE;
IF Level <= 0.0 THEN
	RETURN;
END_IF;

(* A short pulse overshoots its level, and swings the velocity on the way. *)
Outer(Level := Level, Omega := Job.Omega);
Peak := Outer.Lead * OCPJ_MAX_JERK;
IF Peak > Job.Acceleration OR (Outer.Width > Outer.Lead AND Peak * Outer.Lead > Job.Velocity) THEN
	RETURN;
END_IF;
Distance := MAX(Job.Distance, OCPJ_SHORTEST_DISTANCE);
Candidate.Level := Level;
Candidate.Outer := Outer.Pulse;

(* First without a cruise. Neighbouring pulses have opposite signs, so their outer ramps may
   overlap: there the jerks cancel. Any further, and they would add up. *)
Inner(Level := 2.0 * Level, Omega := Job.Omega);
Half := SQRT(MAX(0.0, Distance / Level - Outer.Spread + Inner.Spread));
Candidate.SecondStart := Outer.Centre + Half - Inner.Centre;
Candidate.LastStart := 2.0 * Half;

(* The velocity peaks where the acceleration passes zero, which takes a ramp of RampTime or more. *)
RampTime := Level / OCPJ_MAX_JERK;
Early := Level * (Half - Inner.Centre + 0.5 * RampTime);
Late := Level * (Half - (Inner.Duration - Inner.Centre) + 0.5 * RampTime);
Backwards := OCPJ_MAX_JERK * (Inner.Lead - RampTime) * (Inner.Lead - RampTime) - Early;

Fits := Candidate.SecondStart >= Outer.Duration - MIN(Outer.Gap, Inner.Lead)
	AND Candidate.LastStart - Candidate.SecondStart >= Inner.Duration - MIN(Inner.Gap, Outer.Lead)
	AND Inner.Lead * OCPJ_MAX_JERK - Level <= Job.Acceleration
	AND (Inner.Lead < RampTime OR Early <= Job.Velocity)
	AND (Inner.Gap < RampTime OR Late <= Job.Velocity)
	AND (MIN(Inner.Lead, Inner.Gap) < RampTime OR Backwards <= Job.Velocity);
Candidate.Cruises := NOT Fits;

IF Fits THEN
	Candidate.Inner := Inner.Pulse;
ELSE
	(* The two inner pulses of a cruise have the same sign, and must not overlap at all. *)
	Touching := 2.0 * Distance / (Outer.Duration + SQRT(Outer.Duration * Outer.Duration + 4.0 * Distance / Level));
	Overshoot := OCPJ_MAX_JERK * Outer.Width * MAX(0.0, Outer.Width - 2.0 * Outer.Gap);
	Speed := MIN(Job.Velocity - Overshoot, Touching);
	Candidate.SecondStart := Speed / Level;
	Fits := Speed > 0.0 AND Candidate.SecondStart >= Outer.Duration - MIN(Outer.Gap, Outer.Lead);
	IF Fits THEN
		Candidate.Inner := Outer.Pulse;
		Candidate.ThirdStart := Distance / Speed;
		Candidate.LastStart := Candidate.ThirdStart + Candidate.SecondStart;
	END_IF;
END_IF;
Candidate.Duration := Candidate.LastStart + Outer.Duration;
END_FUNCTION_BLOCK
