FUNCTION OcpJScaleToTarget : BOOL (* Internal: scales a plan onto the target; returns whether it comes to rest there *)
VAR_INPUT
	Job : OcpJJobType; (* The move to make *)
END_VAR
VAR_IN_OUT
	Plan : OcpJPlanType; (* Has its pieces; gets its positions and its scale *)
END_VAR
VAR
	EndState : OcpJPieceType; (* Where the pieces lead *)
END_VAR
EndState := Plan.Piece[Plan.Count];

(* Scaling down keeps the limits and leaves the frame at rest. Scaling up may only mend rounding. *)
OcpJScaleToTarget := FALSE;
IF EndState.Position > 0.0 AND Job.Distance <= EndState.Position * OCPJ_INPUT_SLACK THEN
	Plan.StartPosition := Job.StartPosition;
	Plan.EndPosition := Job.Target;
	Plan.Scale := (Job.Target - Job.StartPosition) / EndState.Position;
	OcpJScaleToTarget := ABS(EndState.Velocity) <= OCPJ_REST_VELOCITY AND ABS(EndState.Acceleration) <= OCPJ_REST_ACCELERATION;
END_IF;
END_FUNCTION
