{%- if bisects -%}
VAR CONSTANT
	OCPJ_PULSE_ITERATIONS : DINT := {{ pulse_iterations }}; (* Enough for a move's pulse, and few enough for one cycle *)
	OCPJ_ROUGH_ITERATIONS : DINT := {{ rough_iterations }}; (* Enough to compare two levels *)
END_VAR
{% endif -%}
FUNCTION_BLOCK OcpJPulse (* Internal: a jerk segment with one section or one notch, and what it does to the position *)
VAR_INPUT
	Level : LREAL; (* The acceleration to reach; above 0 [{{ unit }}/s^2] *)
	Omega : LREAL; (* Angular frequency of the frame; above 0 [rad/s] *)
	IsHeld : BOOL; (* The acceleration must not pass Level *)
{%- if bisects %}
	IsRough : BOOL; (* The pulse will not be run *)
{%- endif %}
END_VAR
VAR_OUTPUT
	Pulse : OcpJPulseType; (* The answer *)
END_VAR
VAR
	Solver : OcpJSolver; (* Finds the section *)
	HeldSolver : OcpJHeldSolver; (* Finds the notch *)
	RampTime : LREAL; (* How long a plain ramp would take [s] *)
	Width : LREAL; (* Of the notch [s] *)
	Lost : LREAL; (* By how much the notch delays the centre [s] *)
	Closing : LREAL; (* End of the section [s] *)
END_VAR
RampTime := Level / OCPJ_MAX_JERK;
IF RampTime <= 0.0 OR Omega <= 0.0 THEN
	RETURN;
END_IF;
{%- if bisects %}
Solver.Iterations := SEL(IsRough, OCPJ_PULSE_ITERATIONS, OCPJ_ROUGH_ITERATIONS);
HeldSolver.Iterations := SEL(IsRough, OCPJ_PULSE_ITERATIONS, OCPJ_ROUGH_ITERATIONS);
{%- endif %}

(* Centre and Spread are exact for the times as they are, so a solver's rounding cannot shift the target. *)
IF IsHeld THEN
	HeldSolver(Angle := RampTime * Omega);
	IF HeldSolver.HasNotch THEN
		Width := HeldSolver.Width / Omega;
		Pulse.Lead := RampTime;
		Pulse.Fall := MIN(Width, RampTime);
		Pulse.Hold := MAX(0.0, HeldSolver.Tail / Omega - Width - Pulse.Fall);
		Pulse.Rest := Width - Pulse.Fall;
		Pulse.Rise := Pulse.Fall;
		Pulse.Duration := RampTime + Pulse.Hold + Width + Pulse.Rise;
		Lost := Pulse.Fall * Width / RampTime;
		Pulse.Centre := 0.5 * RampTime + Lost;
		Pulse.Spread := RampTime * RampTime / 3.0 + Lost * (RampTime + Pulse.Hold + Pulse.Duration) - Pulse.Centre * Pulse.Centre;
		RETURN;
	END_IF;
END_IF;

Solver(Angle := RampTime * Omega{% if several_sections %}, OneSection := TRUE{% endif %});
Pulse.Hold := 0.0;
Pulse.Fall := Solver.TotalWidth / Omega;
Pulse.Rest := 0.0;
Pulse.Rise := Solver.Gap / Omega;
Pulse.Duration := RampTime + 2.0 * Pulse.Fall;
Closing := Pulse.Duration - Pulse.Rise;
Pulse.Lead := Closing - Pulse.Fall;
Pulse.Centre := (0.5 * Pulse.Duration * Pulse.Duration - Pulse.Fall * (Pulse.Lead + Closing)) / RampTime;
Pulse.Spread := (Pulse.Duration * Pulse.Duration * Pulse.Duration - 2.0 * Pulse.Fall * (Pulse.Lead * (Pulse.Lead + Closing) + Closing * Closing)) / (3.0 * RampTime)
	- Pulse.Centre * Pulse.Centre;
END_FUNCTION_BLOCK
