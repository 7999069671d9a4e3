FUNCTION_BLOCK OcpJShapedStart (* Internal: makes a motion of the fastest move from rest through the shaper, or of a gentler one *)
VAR_INPUT
	Job : OcpJJobType; (* Over more than a negligible distance *)
	Spare : LREAL; (* The move before the shaper takes at least so long [s] *)
END_VAR
VAR_OUTPUT
	Stretch : LREAL; (* By this factor it runs slower than it could *)
	TopSpeed : LREAL; (* The highest that it reaches [{{ unit }}/s] *)
	Fits : BOOL; (* It ends on the target *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* With its Delay *)
END_VAR
VAR
	Curve : OcpJCurveType; (* The fastest move *)
	Duration : LREAL; (* Of that [s] *)
	Side : LREAL; (* 1 or -1: the direction *)
	Ramps : OcpJRampsType; (* To the top speed, and then back to rest *)
	Rest : OcpJPieceType; (* All zero *)
	Ending : OcpJPieceType; (* The plan's end state *)
END_VAR
Duration := OcpJSCurve(Job.Distance, Job.Velocity, Job.Acceleration, Curve);
Stretch := MAX(1.0, Spare / Duration);
TopSpeed := SEL(Curve.Cruise > 0.0, OCPJ_MAX_JERK * Curve.RampTime * (Curve.RampTime + Curve.Hold), Job.Velocity) / Stretch;
Side := SEL(Job.Target < Job.StartPosition, 1.0, -1.0);
Ramps.Span[0] := Stretch * Curve.RampTime;
Ramps.Span[1] := Stretch * Curve.Hold;
Ramps.Span[2] := Ramps.Span[0];
Ramps.Jerk[0] := Side * OCPJ_MAX_JERK / (Stretch * Stretch * Stretch);
Ramps.Jerk[2] := -Ramps.Jerk[0];

(* The first piece is the rest from which the delayed copies come. *)
Motion.Plan.Piece[0] := Rest;
Motion.Plan.Piece[0].StartTime := -Motion.Delay;
Motion.Plan.Piece[1] := Rest;
Motion.Plan.Count := 1;
Fits := OcpJAppendRamps(Ramps, Motion.Plan);

(* What rounding leaves would grow over a long cruise. *)
Motion.Plan.Piece[Motion.Plan.Count].Velocity := Side * TopSpeed;
Motion.Plan.Piece[Motion.Plan.Count].Acceleration := 0.0;
Fits := OcpJAppend(Stretch * Curve.Cruise, 0.0, Motion.Plan);
Ramps.Jerk[2] := Ramps.Jerk[0];
Ramps.Jerk[0] := -Ramps.Jerk[2];
Fits := OcpJAppendRamps(Ramps, Motion.Plan);

Ending := Rest;
Ending.StartTime := Motion.Plan.Duration;
Ending.Position := Job.Target - Job.StartPosition;
Fits := ABS(Motion.Plan.Piece[Motion.Plan.Count].Position - Ending.Position) <= OCPJ_POSITION_ROUNDING + 3.0 * OCPJ_ROUNDING * Job.Distance;
Motion.Plan.Piece[Motion.Plan.Count] := Ending;
Motion.Plan.StartPosition := Job.StartPosition;
Motion.Plan.EndPosition := SEL(Fits, Job.StartPosition, Job.Target);
Motion.Plan.Scale := 1.0;
Motion.Plan.Cruise := 0;
Motion.ShapedCycle := 0.0;
Motion.FirstShaped := 0;
Motion.LastCycle := OcpJShape(Motion);
END_FUNCTION_BLOCK
