FUNCTION OcpJJoin : DINT (* Internal: adds a pulse to a move's stretches; returns the index of its last one *)
VAR_INPUT
	Previous : DINT; (* Index of the last stretch so far, or -1 *)
	Pause : LREAL; (* Before the pulse. Negative where it overlaps the one before, whose jerk it cancels. [s] *)
	Jerk : LREAL; (* Of its first ramp [{{ unit }}/s^3] *)
	Pulse : OcpJPulseType; (* Its times *)
END_VAR
VAR_IN_OUT
	Stretches : OcpJStretchListType; (* Gets up to six more *)
END_VAR
VAR
	Index : DINT; (* The stretch at hand *)
	Shortening : LREAL; (* What an overlap takes off both ramps [s] *)
END_VAR
Index := Previous + 1;
Shortening := MAX(-Pause, 0.0);
IF Previous >= 0 THEN
	Stretches.Span[Previous] := Stretches.Span[Previous] - Shortening;
	Stretches.Span[Index] := ABS(Pause);
	Stretches.Jerk[Index] := 0.0;
	Index := Index + 1;
END_IF;
Stretches.Span[Index] := Pulse.Lead - Shortening;
Stretches.Jerk[Index] := Jerk;
IF Pulse.Hold > 0.0 THEN
	Index := Index + 1;
	Stretches.Span[Index] := Pulse.Hold;
	Stretches.Jerk[Index] := 0.0;
END_IF;
Index := Index + 1;
Stretches.Span[Index] := Pulse.Fall;
Stretches.Jerk[Index] := -Jerk;
IF Pulse.Rest > 0.0 THEN
	Index := Index + 1;
	Stretches.Span[Index] := Pulse.Rest;
	Stretches.Jerk[Index] := 0.0;
END_IF;
Index := Index + 1;
Stretches.Span[Index] := Pulse.Rise;
Stretches.Jerk[Index] := Jerk;
OcpJJoin := Index;
END_FUNCTION
