using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;

namespace EdgeGateway.Gateway.Box;

/// <summary>A button from a line to ground. A level counts once it has lasted, and is dated by the kernel's stamp on its first edge.</summary>
internal sealed class Button(BoxHardware hardware, int line)
{
    private const double SteadySeconds = 0.02;
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(200), BouncePatience = TimeSpan.FromMilliseconds(10);

    /// <summary>Takes the monotonic clock at the press.</summary>
    public Action<double>? Pressed { get; init; }

    /// <summary>Takes the monotonic clock at the press, and the seconds for which it was held.</summary>
    public Action<double, double>? Released { get; init; }

    public void Run(Action working, CancellationToken stop)
    {
        using var input = hardware.Gpio.OpenInput([line], GpioEdges.Both, GpioPull.Up);
        var edges = new GpioEdge[64];
        (double First, double Last, bool IsDown)? bounce = null;
        double? pressedAt = null;
        working();
        while (!stop.IsCancellationRequested)
        {
            var askedAt = hardware.Time.Seconds();
            var count = input.ReadEdges(edges, bounce is null ? Patience : BouncePatience);
            foreach (var edge in edges.AsSpan(0, count))
            {
                SettleBy(edge.At);
                bounce = (bounce?.First ?? edge.At, edge.At, !edge.IsRising);
            }

            if (count == 0)
            {
                SettleBy(askedAt);
            }
        }

        void SettleBy(double now)
        {
            if (bounce is not var (first, last, isDown) || now - last < SteadySeconds)
            {
                return;
            }

            bounce = null;
            if (isDown && pressedAt is null)
            {
                pressedAt = first;
                Pressed?.Invoke(first);
            }
            else if (!isDown && pressedAt is { } since)
            {
                pressedAt = null;
                Released?.Invoke(since, first - since);
            }
        }
    }
}
