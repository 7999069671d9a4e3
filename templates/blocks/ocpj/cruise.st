FUNCTION OcpJCruise : LREAL (* Internal: spaces the four pulses of a move with a cruise; returns its duration. If it then goes too far, it will be scaled down. *)
VAR_INPUT
	Job : OcpJJobType; (* The move to make *)
	Level : LREAL; (* Above 0 [{{ unit }}/s^2] *)
	Pulse : OcpJPulseType; (* To Level *)
END_VAR
VAR_IN_OUT
	Pauses : OcpJPausesType; (* The answer *)
END_VAR
VAR
	Peak : LREAL; (* The acceleration to which a pulse overshoots [{{ unit }}/s^2] *)
	Usable : LREAL; (* Level, scaled down until Peak keeps the limit [{{ unit }}/s^2] *)
	Push : LREAL; (* From the start of the first pulse to that of the second [s] *)
END_VAR
Peak := MAX(Pulse.Lead, Pulse.Rise) * OCPJ_MAX_JERK;
Usable := Level * Job.Acceleration / MAX(Job.Acceleration, Peak);

(* Up to the velocity limit, or until the two inner pulses touch: their jerks would add up. *)
Push := Job.Velocity / Usable;
IF Job.Distance < Job.Velocity * (Push + Pulse.Duration) THEN
	Push := 0.5 * (SQRT(Pulse.Duration * Pulse.Duration + 4.0 * Job.Distance / Usable) - Pulse.Duration);
END_IF;

(* A short pulse swings the velocity. A cruise below that swing would reverse. *)
IF Pulse.Fall > Pulse.Lead THEN
	Push := MAX(Push, Peak * Peak / (OCPJ_MAX_JERK * Level));
END_IF;

(* Pulses of opposite sign may overlap by their outer ramps, where the jerks cancel. *)
Pauses.AfterFirst := MAX(Push - Pulse.Duration, -MIN(Pulse.Rise, Pulse.Lead));
Push := Pulse.Duration + Pauses.AfterFirst;
Pauses.AfterSecond := MAX(0.0, Job.Distance / MIN(Job.Velocity, Usable * Push) - Push - Pulse.Duration);
OcpJCruise := 2.0 * (Push + Pulse.Duration) + Pauses.AfterSecond;
END_FUNCTION
