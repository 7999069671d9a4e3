FUNCTION OcpJKeepPast : DINT (* Internal: gives a new plan the past that the shaper's delayed copies need, from a shaped motion; returns how many pieces that had *)
VAR_INPUT
	Moment : LREAL; (* The time in the old plan that becomes time 0 [s] *)
END_VAR
VAR_IN_OUT
	Running : OcpJMotionType; (* Not changed *)
	Plan : OcpJPlanType; (* The new one; ends on the present state *)
END_VAR
VAR
	Index : DINT; (* Of a piece of the old plan *)
	Newest : DINT; (* The piece in which Moment lies *)
	Present : OcpJPieceType; (* The state then *)
	Piece : OcpJPieceType; (* The piece at hand *)
END_VAR
Index := OcpJPieceAt(Moment - Running.Delay, TRUE, Running);
Newest := OcpJPieceAt(Moment, TRUE, Running);
OcpJKeepPast := Newest + 1 - Index;
Present := Running.Plan.Piece[Newest];
Present.StartTime := OcpJAdvance(Moment - Present.StartTime, Present);
Piece := Running.Plan.Piece[Index];
Piece.StartTime := OcpJAdvance(Moment - Running.Delay - Piece.StartTime, Piece);

Plan.StartPosition := Running.Plan.StartPosition + Present.Position;
Plan.Count := 0;
WHILE Index <= Newest DO
	Piece.StartTime := Piece.StartTime - Moment;
	Piece.Position := Piece.Position - Present.Position;
	Plan.Piece[Plan.Count] := Piece;
	Plan.Count := Plan.Count + 1;
	Index := Index + 1;
	Piece := Running.Plan.Piece[Index];
END_WHILE;

(* A cruise stays one piece, however often it is planned anew. *)
IF Plan.Count > 1 AND Present.Jerk = 0.0 THEN
	Plan.Count := Plan.Count - SEL(Plan.Piece[Plan.Count - 2].Jerk = 0.0 AND Plan.Piece[Plan.Count - 2].Acceleration = 0.0, 0, 1);
END_IF;
Present.StartTime := 0.0;
Present.Position := 0.0;
Plan.Piece[Plan.Count] := Present;
END_FUNCTION
FUNCTION OcpJInventPast : DINT (* Internal: invents a past without jerk, whose shaped copies add up to a state; returns its index *)
VAR_INPUT
	State : OcpJPieceType; (* Of the axis, with the frame at rest *)
	Delay : LREAL; (* The shaper's [s] *)
	Index : DINT; (* The first free piece *)
END_VAR
VAR_IN_OUT
	Plan : OcpJPlanType; (* The new one; ends on the present state *)
END_VAR
VAR
	Present : OcpJPieceType; (* Of the plan *)
END_VAR
(* The shaper makes the setpoints lag, so the plan must be ahead of them. *)
Present := State;
Present.Jerk := 0.0;
Present.Velocity := State.Velocity + State.Acceleration * Delay * OCPJ_MEAN_DELAY;
Present.Position := State.Position + Delay * (Present.Velocity * OCPJ_MEAN_DELAY - 0.5 * State.Acceleration * Delay * OCPJ_MEAN_SQUARE_DELAY);
Plan.Count := Index + 1;
Plan.Piece[Plan.Count] := Present;
Present.StartTime := OcpJAdvance(-Delay, Present);
Plan.Piece[Index] := Present;
OcpJInventPast := Index;
END_FUNCTION
FUNCTION OcpJCoverPast : BOOL (* Internal: widens the course of a shaped plan that soon comes back behind its start; returns whether it does *)
VAR_INPUT
	Present : OcpJPieceType; (* That start *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* With the course of its shaped pieces alone *)
END_VAR
VAR
	Course : OcpJCourseType; (* That course *)
	Start : LREAL; (* The position of Present [{{ unit }}] *)
	Oldest : LREAL; (* Where the most delayed copy is then [{{ unit }}] *)
	Late : LREAL; (* If the axis still goes one way then, the plan has done so until all copies had passed Start [s] *)
END_VAR
(* While the first copy comes back, the others may still be on their way to Start. Their average can then lie behind both ends. *)
Course := Motion.Course;
Start := Motion.Plan.StartPosition + Present.Position;
Oldest := Motion.Plan.StartPosition + Motion.Plan.Piece[Motion.FirstShaped].Position;
Late := Present.StartTime + 2.0 * Motion.Delay;
IF Course.Lowest < Start AND (Course.RisesUntil < Late OR Course.RisesUntil > Course.FallsUntil) THEN
	Motion.Course.Lowest := MIN(Course.Lowest, Oldest);
END_IF;
IF Course.Highest > Start AND (Course.FallsUntil < Late OR Course.FallsUntil > Course.RisesUntil) THEN
	Motion.Course.Highest := MAX(Course.Highest, Oldest);
END_IF;
OcpJCoverPast := Motion.Course.Lowest < Course.Lowest OR Motion.Course.Highest > Course.Highest;
END_FUNCTION
