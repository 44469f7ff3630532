using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Reading;

/// <summary>A recording's line in a list.</summary>
/// <param name="GapSeconds">Of the stream that misses most.</param>
/// <param name="HasConflicts">Some entries contradict each other, as those of a cloned card do.</param>
internal sealed record RecordingSummary(StartTime? Start, double DurationSeconds, int Channels, bool IsComplete, int Gaps, double GapSeconds, bool HasConflicts)
{
    public static RecordingSummary Of(JournalRecording recording)
    {
        var (header, gaps) = (recording.Header, recording.Gaps);
        return new(
            header.Start,
            recording.DurationSeconds,
            header.Streams.Sum(stream => stream.Channels.Count),
            recording.IsComplete,
            gaps.Count,
            gaps.GroupBy(gap => gap.Stream).Select(stream => header.Streams[stream.Key].SecondsAt(stream.Sum(gap => gap.Length))).DefaultIfEmpty().Max(),
            recording.Audit.Conflicts.Count > 0);
    }
}
