FUNCTION OcpJAdvance : LREAL (* Internal: moves the start of a piece along that piece; returns its new start time [s] *)
VAR_INPUT
	Span : LREAL; (* Either sign [s] *)
END_VAR
VAR_IN_OUT
	Piece : OcpJPieceType; (* Gets the new state; its StartTime stays *)
END_VAR
VAR
	Gain : LREAL; (* The acceleration that is added [{{ unit }}/s^2] *)
END_VAR
Gain := Span * Piece.Jerk;
Piece.Position := Piece.Position + Span * (Piece.Velocity + Span * (0.5 * Piece.Acceleration + Gain / 6.0));
Piece.Velocity := Piece.Velocity + Span * (Piece.Acceleration + 0.5 * Gain);
Piece.Acceleration := Piece.Acceleration + Gain;
OcpJAdvance := Piece.StartTime + Span;
END_FUNCTION
FUNCTION OcpJAppend : BOOL (* Internal: adds a piece to the end of a plan; returns whether there was room *)
VAR_INPUT
	Span : LREAL; (* How long it lasts; nothing is added for 0 [s] *)
	Jerk : LREAL; (* [{{ unit }}/s^3] *)
END_VAR
VAR_IN_OUT
	Plan : OcpJPlanType; (* With its end state in place *)
END_VAR
VAR
	Piece : OcpJPieceType; (* The new piece, and then the new end state *)
END_VAR
(* A shaped plan needs one more entry after its end state. *)
OcpJAppend := Plan.Count + 2 <= OCPJ_LAST_PLAN_PIECE;
IF Span > 0.0 AND Plan.Count + 2 <= OCPJ_LAST_PLAN_PIECE THEN
	Plan.Piece[Plan.Count].Jerk := Jerk;
	Piece := Plan.Piece[Plan.Count];
	Piece.StartTime := OcpJAdvance(Span, Piece);
	Piece.Jerk := 0.0;
	Plan.Count := Plan.Count + 1;
	Plan.Piece[Plan.Count] := Piece;
	Plan.Duration := Piece.StartTime;
END_IF;
END_FUNCTION
FUNCTION OcpJPieceAt : DINT (* Internal: the index of the piece in which a time lies; the first before the plan, and the end state after it *)
VAR_INPUT
	Moment : LREAL; (* [s] *)
	IsShaped : BOOL; (* Look among the pieces that run through the shaper, and not among those before them *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* Not changed *)
END_VAR
VAR
	Low : DINT; (* Lowest index that it can be *)
	High : DINT; (* Highest such index *)
	Halfway : DINT; (* The index between them *)
END_VAR
Low := SEL(IsShaped, 0, Motion.FirstShaped);
High := SEL(IsShaped, Motion.FirstShaped - 1, Motion.Plan.Count);
WHILE Low < High DO
	Halfway := (Low + High + 1) / 2;
	IF Motion.Plan.Piece[Halfway].StartTime <= Moment THEN
		Low := Halfway;
	ELSE
		High := Halfway - 1;
	END_IF;
END_WHILE;
OcpJPieceAt := Low;
END_FUNCTION
{% include "blocks/cycles.st" %}
FUNCTION OcpJShape : LREAL (* Internal: readies the plan of a motion to run through the shaper; returns its last cycle *)
VAR_IN_OUT
	Motion : OcpJMotionType; (* With its Plan and Delay *)
END_VAR
(* The delayed copies are still on their way when the first one has ended, so the end state must last. *)
Motion.Plan.Piece[Motion.Plan.Count + 1].StartTime := OCPJ_NEVER;
OcpJShape := OcpJCycles(Motion.Plan.Duration + Motion.Delay);
END_FUNCTION
