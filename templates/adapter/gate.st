FUNCTION_BLOCK OcpJAxisGate (* Internal: lets an input through only if it rose while the gate was open *)
VAR_INPUT
	Request : BOOL; (* The input *)
	IsOpen : BOOL; (* Closing the gate also ends what it has let through *)
END_VAR
VAR_OUTPUT
	Passes : BOOL; (* The input is TRUE, and the gate has been open since it rose *)
	IsRefused : BOOL; (* The input is TRUE, and rose while the gate was closed *)
END_VAR
VAR
	WasRequested : BOOL; (* In the last cycle *)
END_VAR
IF Request AND NOT WasRequested THEN
	Passes := IsOpen;
	IsRefused := NOT IsOpen;
END_IF;
Passes := Passes AND Request AND IsOpen;
IsRefused := IsRefused AND Request;
WasRequested := Request;
END_FUNCTION_BLOCK
