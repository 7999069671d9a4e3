FUNCTION_BLOCK OcpJPulse (* Internal: a jerk segment with one section of negative jerk, and what it does to the position *)
VAR_INPUT
	Level : LREAL; (* The acceleration to reach; above 0 [{{ unit }}/s^2] *)
	Omega : LREAL; (* Angular frequency of the frame; above 0 [rad/s] *)
END_VAR
VAR_OUTPUT
	Lead : LREAL; (* Time of positive jerk at the start [s] *)
	Width : LREAL; (* Time of negative jerk [s] *)
	Gap : LREAL; (* Time of positive jerk at the end [s] *)
	Duration : LREAL; (* [s] *)
	Centre : LREAL; (* From afar, the pulse looks like a step of acceleration at this time [s] *)
	Spread : LREAL; (* Its second moment about Centre [s^2] *)
	Pulse : OcpJPulseType; (* Its steps *)
END_VAR
VAR
	Solver : OcpJSolver; (* Finds the section *)
	RampTime : LREAL; (* How long a plain ramp would take [s] *)
	Closing : LREAL; (* End of the section [s] *)
END_VAR
RampTime := Level / OCPJ_MAX_JERK;
IF RampTime <= 0.0 OR Omega <= 0.0 THEN
	RETURN;
END_IF;
Solver(Angle := RampTime * Omega{% if several_sections %}, OneSection := TRUE{% endif %});

(* All that follows is exact for these times, so the solver's rounding cannot shift the target. *)
Width := Solver.TotalWidth / Omega;
Gap := Solver.Gap / Omega;
Duration := RampTime + 2.0 * Width;
Closing := Duration - Gap;
Lead := Closing - Width;
Centre := (0.5 * Duration * Duration - Width * (Lead + Closing)) / RampTime;
Spread := (Duration * Duration * Duration - 2.0 * Width * (Lead * (Lead + Closing) + Closing * Closing)) / (3.0 * RampTime) - Centre * Centre;

Pulse.StepTime[0] := 0.0;
Pulse.StepTime[1] := Lead;
Pulse.StepTime[2] := Closing;
Pulse.StepTime[3] := Duration;
Pulse.JerkStep[0] := OCPJ_MAX_JERK;
Pulse.JerkStep[1] := -2.0 * OCPJ_MAX_JERK;
Pulse.JerkStep[2] := 2.0 * OCPJ_MAX_JERK;
Pulse.JerkStep[3] := -OCPJ_MAX_JERK;
END_FUNCTION_BLOCK
