{% include "common/parameters.st" %}

{% include "common/types.st" %}
{%- for pou in library.code.pous %}

{% include "common/declaration.st" %}

{{ pou.body }}
END_{{ pou.keyword() }}
{%- endfor %}

PROGRAM {{ library.name }}SelfTestProgram (* Runs the self-test until it is done *)
VAR_OUTPUT
	Done : BOOL; (* The self-test has ended *)
	Passed : BOOL; (* Every case gave the generator's answer *)
	FailedCase : DINT; (* The case that did not *)
END_VAR
VAR
	SelfTest : {{ library.name }}SelfTest;
END_VAR

SelfTest();
Done := SelfTest.Done;
Passed := SelfTest.Passed;
FailedCase := SelfTest.FailedCase;
END_PROGRAM

CONFIGURATION {{ library.name }}Configuration
	RESOURCE {{ library.name }}Resource ON PLC
		TASK {{ library.name }}Task(INTERVAL := T#{{ cycle_milliseconds }}ms, PRIORITY := 0);
		PROGRAM {{ library.name }}Instance WITH {{ library.name }}Task : {{ library.name }}SelfTestProgram;
	END_RESOURCE
END_CONFIGURATION
