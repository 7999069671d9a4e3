TYPE
	OcpJCurveType : STRUCT (* Internal: the fastest move from rest, with no regard for the frame *)
		RampTime : LREAL; (* Of each of its four ramps [s] *)
		Hold : LREAL; (* The time at each peak of the acceleration [s] *)
		Cruise : LREAL; (* The time at the velocity limit [s] *)
	END_STRUCT;
END_TYPE
FUNCTION OcpJSCurve : LREAL (* Internal: times that move; returns its duration [s] *)
VAR_INPUT
	Distance : LREAL; (* Not negative [{{ unit }}] *)
	Velocity : LREAL; (* Limit, above 0 [{{ unit }}/s] *)
	Acceleration : LREAL; (* Limit, above 0 [{{ unit }}/s^2] *)
END_VAR
VAR_IN_OUT
	Curve : OcpJCurveType; (* Gets the times, unless the distance is negligible *)
END_VAR
VAR
	RampTime : LREAL; (* As in Curve [s] *)
	Push : LREAL; (* When the acceleration begins to fall [s] *)
END_VAR
IF Distance <= OCPJ_NEGLIGIBLE_DISTANCE THEN
	OcpJSCurve := 0.0;
	RETURN;
END_IF;

(* Up to the velocity limit, if the distance allows it. *)
RampTime := Acceleration / OCPJ_MAX_JERK;
IF Velocity < Acceleration * RampTime THEN
	RampTime := SQRT(Velocity / OCPJ_MAX_JERK);
	Push := RampTime;
ELSE
	Push := Velocity / Acceleration;
END_IF;
Curve.Cruise := Distance / Velocity - Push - RampTime;
IF Curve.Cruise < 0.0 THEN
	(* Else up to the acceleration limit, or as far as the jerk gets. *)
	Curve.Cruise := 0.0;
	RampTime := Acceleration / OCPJ_MAX_JERK;
	IF Distance >= 2.0 * Acceleration * RampTime * RampTime THEN
		Push := 0.5 * (SQRT(RampTime * RampTime + 4.0 * Distance / Acceleration) - RampTime);
	ELSE
		(* A cube root. A step of Newton's method follows, in case EXP and LN are only as exact as a REAL. *)
		RampTime := EXP(LN(0.5 * Distance / OCPJ_MAX_JERK) / 3.0);
		RampTime := (2.0 * RampTime + 0.5 * Distance / (OCPJ_MAX_JERK * RampTime * RampTime)) / 3.0;
		Push := RampTime;
	END_IF;
END_IF;
Curve.RampTime := RampTime;
Curve.Hold := MAX(0.0, Push - RampTime);
OcpJSCurve := 2.0 * (Push + RampTime) + Curve.Cruise;
END_FUNCTION
