using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Notes;

/// <summary>Reports a problem while triggers that have begun stay away. A pause of the recording does not count.</summary>
internal sealed class TriggerWatch(RecordingHeader header, double silenceSeconds, Func<bool> isPaused, StatusBoard status) : ISignalListener
{
    public const string Subject = "triggers";

    private double? last;
    private double reached;
    private bool isSilent;

    public void Add(SignalItem item)
    {
        reached = Math.Max(reached, header.SecondsReachedBy(item) ?? 0);
        if (item is Marker marker && EventLog.IsTrigger(marker))
        {
            last = Math.Max(last ?? 0, marker.OnsetSeconds);
        }
        else if (last < reached && isPaused())
        {
            last = reached;
        }

        Report(reached - last > silenceSeconds);
    }

    public void Close() => Report(false);

    private void Report(bool isSilentNow)
    {
        if (isSilentNow != isSilent)
        {
            isSilent = isSilentNow;
            status.Set(Subject, isSilent ? $"No trigger has come for over {silenceSeconds} s. Check the stimulus computer and its cable." : null);
        }
    }
}
