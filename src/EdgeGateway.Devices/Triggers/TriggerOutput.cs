using EdgeGateway.Devices.Live;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Triggers;

/// <summary>An open port, and the way to set its lines.</summary>
internal sealed record OutputPort(IDisposable Handle, Action<byte> Write);

internal sealed class TriggerOutput(string name, int maxCode, TimeSpan pulseLength, Func<OutputPort> open, TimeProvider time) : ITriggerOutput
{
    private readonly Lock gate = new();
    private readonly TaskCompletionSource disposal = new();
    private OutputPort? port;
    private double lowSince = double.NegativeInfinity;

    public string Name => name;

    public int MaxCode => maxCode;

    public TimeSpan PulseLength => pulseLength;

    public void Open() => Drive(_ => 0);

    public double Pulse(int code) => code < 0 || code > maxCode
        ? throw new UsageException($"{name} sends codes from 0 to {maxCode}, not {code}.")
        : Drive(lines =>
        {
            // A receiver that samples the lines needs as long to see the rest between two pulses as to see a pulse.
            HoldSince(lowSince);
            ObjectDisposedException.ThrowIf(disposal.Task.IsCompleted, this);
            var roseAt = time.Seconds();
            lines.Write((byte)code);
            HoldSince(time.Seconds());
            lines.Write(0);
            lowSince = time.Seconds();
            return roseAt;
        });

    /// <summary>Cuts short a pulse that another thread is holding.</summary>
    public void Dispose()
    {
        disposal.TrySetResult();
        lock (gate)
        {
            Close();
        }
    }

    private double Drive(Func<OutputPort, double> work)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(disposal.Task.IsCompleted, this);
            try
            {
                if (port is null)
                {
                    port = open();
                    port.Write(0);
                }

                return work(port);
            }
            catch
            {
                Close();
                throw;
            }
        }
    }

    private void HoldSince(double start)
    {
        // A wait goes by a coarser clock, and may end early.
        while (start + pulseLength.TotalSeconds - time.Seconds() is > 0 and var seconds && !disposal.Task.IsCompleted)
        {
            disposal.Task.Wait((int)Math.Ceiling(seconds * 1000));
        }
    }

    private void Close()
    {
        try
        {
            port?.Write(0);
        }
        catch (IOException)
        {
            // A port that is gone cannot be set; the caller hears of the first failure.
        }
        finally
        {
            port?.Handle.Dispose();
            port = null;
        }
    }
}
