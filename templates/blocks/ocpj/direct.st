FUNCTION OcpJDirect : LREAL (* Internal: spaces the three pulses of a move without a cruise; returns its duration. If it then goes too far, it will be scaled down. *)
VAR_INPUT
	Job : OcpJJobType; (* The move to make *)
	Level : LREAL; (* Above 0 [{{ unit }}/s^2] *)
	Outer : OcpJPulseType; (* To Level *)
	Inner : OcpJPulseType; (* To twice Level *)
END_VAR
VAR_IN_OUT
	Pauses : OcpJPausesType; (* The answer *)
END_VAR
VAR
	RampTime : LREAL; (* How long a plain ramp to Level would take [s] *)
	Longest : LREAL; (* The longer ramp of an outer pulse [s] *)
	Usable : LREAL; (* Level, scaled down until all peaks within pulses keep their limits [{{ unit }}/s^2] *)
	Half : LREAL; (* Between the centres of two pulses [s] *)
	Spread : LREAL; (* The move covers Level * (Half * Half + Spread) [s^2] *)
	FirstTouch : LREAL; (* Half when the first two pulses touch [s] *)
	LastTouch : LREAL; (* Half when the last two touch [s] *)
	FirstOverlap : LREAL; (* By how much the first two may overlap [s] *)
	LastOverlap : LREAL; (* The same for the last two [s] *)
	Square : LREAL; (* Of a time [s^2] *)
	Braking : LREAL; (* How long the inner pulse's first ramp goes on below zero [s] *)
	Lag : LREAL; (* The velocity peaks at Level * (Half - Lag) [s] *)
	Least : LREAL; (* How long the distance takes at the velocity limit [s] *)
END_VAR
RampTime := Level / OCPJ_MAX_JERK;
Longest := MAX(Outer.Lead, Outer.Rise);
Usable := Level * Job.Acceleration / MAX(Job.Acceleration, OCPJ_MAX_JERK * MAX(Longest, MAX(Inner.Lead, Inner.Rise) - RampTime));
IF Outer.Fall > Outer.Lead THEN
	(* A short pulse swings the velocity. *)
	Usable := MIN(Usable, Job.Velocity * RampTime / (Longest * Longest));
END_IF;

(* Pulses of opposite sign may overlap by their outer ramps, where the jerks cancel. *)
FirstTouch := Outer.Duration - Outer.Centre + Inner.Centre;
LastTouch := Inner.Duration - Inner.Centre + Outer.Centre;
FirstOverlap := MIN(Outer.Rise, Inner.Lead);
LastOverlap := MIN(Inner.Rise, Outer.Lead);
Half := MAX(FirstTouch - FirstOverlap, LastTouch - LastOverlap);

(* The velocity dips where the inner pulse takes the acceleration back above zero. It must not reverse. *)
IF Inner.Rise > RampTime THEN
	Braking := Inner.Lead - RampTime;
	Half := MAX(Half, Inner.Centre - 0.5 * RampTime + Braking * (Braking + Inner.Hold) / RampTime);
END_IF;

Spread := Outer.Spread - Inner.Spread;
Square := Job.Distance / Usable - Spread;
IF Square > Half * Half THEN
	Half := SQRT(Square);
END_IF;

Lag := MIN(Inner.Centre, Inner.Duration - Inner.Centre) - 0.5 * RampTime;
Least := Job.Distance / Job.Velocity;
IF Least * (Half - Lag) > Half * Half + Spread THEN
	Half := MAX(Half, 0.5 * (Least + SQRT(MAX(0.0, Least * Least - 4.0 * (Least * Lag + Spread)))));
END_IF;

Pauses.AfterFirst := MAX(Half - FirstTouch, -FirstOverlap);
Pauses.AfterSecond := MAX(Half - LastTouch, -LastOverlap);
OcpJDirect := 2.0 * Half + Outer.Duration;
END_FUNCTION
