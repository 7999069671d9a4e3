TYPE
	OcpJSearchType : STRUCT (* Internal: what has been tried since the running motion was last replaced *)
		Failures : DINT; (* Each one makes the next proposal try other cells *)
		Delays : DINT; (* More cycles for each proposal, because some were not ready in time *)
		FailedBridges : DINT; (* That have tried to arrive sooner *)
		Saving : LREAL; (* By how much the next landing tries to arrive sooner [the shaper's delay] *)
		RestingUntil : LREAL; (* The cycle before which no sooner arrival is tried *)
	END_STRUCT;
END_TYPE
FUNCTION_BLOCK OcpJNoteFailure (* Internal: changes a search after a proposal that may not run *)
VAR_INPUT
	Request : OcpJRequestType; (* What it has tried *)
	WasLate : BOOL; (* It was not ready in time *)
	Cycle : LREAL; (* Of the running motion *)
	DelayCycles : LREAL; (* The shaper's delay [cycles] *)
END_VAR
VAR_IN_OUT
	Search : OcpJSearchType; (* Gets the lesson *)
END_VAR
(* An answer that was only late gets more time twice, before other cells are tried. *)
IF Request.IsImproving OR NOT WasLate OR Search.Delays >= 2 THEN
	Search.Failures := (Search.Failures + 1) MOD 52;
END_IF;

IF NOT Request.IsImproving THEN
	Search.Delays := MIN(Search.Delays + SEL(WasLate, 0, 1), 20);
ELSIF Request.MayBridge THEN
	Search.FailedBridges := Search.FailedBridges + 1;
ELSE
	(* Ask for less. When that is hardly worth it, rest: a shorter landing has finer cells. *)
	Search.Saving := 0.5 * Search.Saving;
	IF Search.Saving < MAX(0.007, 0.5 / DelayCycles) THEN
		Search.Saving := 0.15;
		Search.RestingUntil := Cycle + 0.1 * DelayCycles;
	END_IF;
END_IF;
END_FUNCTION_BLOCK
