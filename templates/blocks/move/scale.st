FUNCTION OcpJScale : LREAL (* Internal: the factor that takes a plan onto the target, or 0 if the plan cannot come to rest there *)
VAR_INPUT
	Travel : LREAL; (* From the start to the target; not 0 [{{ unit }}] *)
	EndState : OcpJPieceType; (* Where the plan's pieces lead *)
END_VAR
(* Scaling down keeps the limits and leaves the frame at rest. Scaling up may only mend rounding. *)
OcpJScale := 0.0;
IF EndState.Position > 0.0 AND ABS(Travel) <= EndState.Position * OCPJ_INPUT_SLACK
	AND ABS(EndState.Velocity) <= OCPJ_REST_VELOCITY AND ABS(EndState.Acceleration) <= OCPJ_REST_ACCELERATION THEN
	OcpJScale := Travel / EndState.Position;
END_IF;
END_FUNCTION
