namespace EdgeGateway.Gateway.Recording;

internal enum RecorderOutcome
{
    SourceEnded,
    PlannedEndReached,
    Stopped,
    Commanded,
}

internal static class RecorderOutcomes
{
    /// <summary>The words for the journal's end entry.</summary>
    public static string Reason(this RecorderOutcome outcome) => outcome switch
    {
        RecorderOutcome.SourceEnded => "source ended",
        RecorderOutcome.PlannedEndReached => "planned end",
        RecorderOutcome.Commanded => "stopped on request",
        _ => "stopped",
    };
}
