using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Notes;

/// <summary>Allows flashes only while the EEG that would show their effect is being recorded.</summary>
internal sealed class PhoticGuard(RecordingWindow window, StatusBoard status, TimeProvider time) : ISignalListener
{
    private const double StallSeconds = 2;

    private readonly IReadOnlyList<StreamLayout> streams = window.Acquisition.Header.Streams;
    private readonly double[] heardAt = [.. window.Acquisition.Header.Streams.Select(_ => double.NegativeInfinity)];
    private volatile bool isClosed;

    /// <summary>Why no flash may be sent now, or null.</summary>
    public string? Fault() =>
        isClosed || window.IsFull ? "the recording ended"
        : window.IsPaused ? "the recording is paused"
        : window.Acquisition.Rig.Mode != RigMode.Signal ? "the amplifier is not measuring EEG"
        : HasStalled() ? "a device delivers no signal"
        : status.Recording is not { IsLosingSignal: false } ? "the signal is not being stored"
        : null;

    public void Add(SignalItem item)
    {
        if (item is SampleBlock block)
        {
            Volatile.Write(ref heardAt[block.Stream], time.Seconds());
        }
    }

    public void Close() => isClosed = true;

    private bool HasStalled()
    {
        for (var stream = 0; stream < heardAt.Length; stream++)
        {
            if (time.Seconds() - Volatile.Read(ref heardAt[stream]) > StallSeconds + streams[stream].SecondsAt(1))
            {
                return true;
            }
        }

        return false;
    }
}
