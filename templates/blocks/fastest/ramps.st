TYPE
	OcpJRampsType : STRUCT (* Internal: a change of velocity: a ramp to the peak acceleration, a hold, and a ramp to zero *)
		Span : ARRAY[0..2] OF LREAL; (* Of each of the three [s] *)
		Jerk : ARRAY[0..2] OF LREAL; (* [{{ unit }}/s^3] *)
	END_STRUCT;
END_TYPE
FUNCTION OcpJRamps : LREAL (* Internal: plans the fastest change to a steady velocity; returns the distance that it covers [{{ unit }}] *)
VAR_INPUT
	Velocity : LREAL; (* At the start [{{ unit }}/s] *)
	Acceleration : LREAL; (* At the start; it may exceed the limit [{{ unit }}/s^2] *)
	EndVelocity : LREAL; (* [{{ unit }}/s] *)
	AccelerationLimit : LREAL; (* Above 0 [{{ unit }}/s^2] *)
END_VAR
VAR_IN_OUT
	Ramps : OcpJRampsType; (* Gets the plan *)
END_VAR
VAR
	Side : LREAL; (* 1 or -1: the sign of the peak acceleration *)
	Peak : LREAL; (* [{{ unit }}/s^2] *)
	Rise : LREAL; (* The time to the peak [s] *)
	Hold : LREAL; (* The time at it [s] *)
	Fall : LREAL; (* The time back to zero [s] *)
	HoldVelocity : LREAL; (* As the hold starts [{{ unit }}/s] *)
END_VAR
(* Ramping the acceleration straight to zero would end at some velocity. Is the wanted one above or below it? *)
Side := SEL(EndVelocity < Velocity + 0.5 * Acceleration * ABS(Acceleration) / OCPJ_MAX_JERK, 1.0, -1.0);
Peak := SQRT(MAX(0.0, OCPJ_MAX_JERK * Side * (EndVelocity - Velocity) + 0.5 * Acceleration * Acceleration));
Peak := Side * MIN(Peak, AccelerationLimit);
Rise := ABS(Peak - Acceleration) / OCPJ_MAX_JERK;
Fall := ABS(Peak) / OCPJ_MAX_JERK;
HoldVelocity := Velocity + 0.5 * Rise * (Acceleration + Peak);
Hold := 0.0;
IF ABS(Peak) >= AccelerationLimit THEN
	Hold := MAX(0.0, (EndVelocity - HoldVelocity) / Peak - 0.5 * Fall);
END_IF;

Ramps.Span[0] := Rise;
Ramps.Span[1] := Hold;
Ramps.Span[2] := Fall;
Ramps.Jerk[0] := SEL(Peak < Acceleration, OCPJ_MAX_JERK, -OCPJ_MAX_JERK);
Ramps.Jerk[1] := 0.0;
Ramps.Jerk[2] := -Side * OCPJ_MAX_JERK;
OcpJRamps := Rise * (Velocity + Rise * (2.0 * Acceleration + Peak) / 6.0) + Hold * (HoldVelocity + 0.5 * Hold * Peak)
	+ Fall * (EndVelocity - Fall * Peak / 6.0);
END_FUNCTION
FUNCTION OcpJAppendRamps : BOOL (* Internal: adds a change of velocity to the end of a plan; returns whether there was room *)
VAR_IN_OUT
	Ramps : OcpJRampsType; (* Not changed *)
	Plan : OcpJPlanType; (* With its end state in place *)
END_VAR
VAR
	Part : DINT; (* Index into Ramps *)
END_VAR
(* If one part finds no room, the last finds none either. *)
FOR Part := 0 TO 2 DO
	OcpJAppendRamps := OcpJAppend(Ramps.Span[Part], Ramps.Jerk[Part], Plan);
END_FOR;
END_FUNCTION
