using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Messages;

namespace EdgeGateway.Gateway.Status;

/// <summary>Gives the state message when something has changed, and at an interval. It belongs to the uplink's thread.</summary>
internal sealed class StateReporter(JournalStore store, StatusBoard status, TimeProvider time, TimeSpan interval)
{
    private (StateMessage Message, long At)? last;

    public void Repeat() => last = null;

    public StateMessage? TakeDue()
    {
        var (recording, problems) = (status.Recording, status.Problems);
        if (last is var (message, at) && message.Recording == recording?.Id && message.Problems.SequenceEqual(problems) && time.GetElapsedTime(at) < interval)
        {
            return null;
        }

        var free = store.Disk.FreeBytes;
        var state = new StateMessage(Online: true, recording is null ? "idle" : "recording", problems)
        {
            Recording = recording?.Id,
            ElapsedS = recording is null ? null : Math.Round(recording.ElapsedSeconds, 1),
            DiskFreeBytes = free,
            DiskHoursLeft = recording is { ElapsedSeconds: > 10, BytesPerSecond: > 0 } ? Math.Round(free / recording.BytesPerSecond / 3600, 1) : null,
            BacklogBytes = store.BacklogBytes,
        };
        last = (state, time.GetTimestamp());
        return state;
    }
}
