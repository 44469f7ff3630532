using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;

namespace EdgeGateway.Devices.Ads1299;

/// <summary>The chips of a board and their DRDY lines: set up when it is opened, and left without any current when it is closed.</summary>
internal sealed class Ads1299Board : IDisposable
{
    private const double ResetSeconds = 0.001, ReferenceSettlingSeconds = 0.15;

    private readonly List<Ads1299Chip> chips = [];

    public Ads1299Board(Ads1299Settings settings, Func<string, ISpi> openSpi, IGpio gpio, TimeProvider time)
    {
        try
        {
            foreach (var port in settings.Ports)
            {
                chips.Add(OpenChip(port, openSpi, gpio, settings.SpiHertz));
            }

            Ready = gpio.OpenInput([.. settings.Ports.Select(port => port.ReadyLine)], GpioEdges.Falling, GpioPull.Up);
            Send(Opcode.WakeUp, Opcode.Stop, Opcode.Reset);
            Pause(ResetSeconds, time);
            Send(Opcode.StopReading);
            foreach (var chip in chips)
            {
                Id = chip.Identify();
                Array.ForEach(settings.SetUp(), entry => chip.Set(entry.Register, entry.Value));
            }

            Pause(ReferenceSettlingSeconds, time);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IReadOnlyList<Ads1299Chip> Chips => chips;

    /// <summary>Bit i is the DRDY line of chip i.</summary>
    public IGpioInput Ready { get; }

    public int Id { get; }

    public void Send(params ReadOnlySpan<Opcode> opcodes)
    {
        foreach (var opcode in opcodes)
        {
            chips.ForEach(chip => chip.Send(opcode));
        }
    }

    public void Dispose()
    {
        try
        {
            Send(Opcode.StopReading, Opcode.Stop, Opcode.Reset);
        }
        catch (IOException)
        {
            // The next connection resets the chips.
        }

        chips.ForEach(chip => chip.Dispose());
        Ready?.Dispose();
    }

    private static Ads1299Chip OpenChip(Ads1299Port port, Func<string, ISpi> openSpi, IGpio gpio, int hertz)
    {
        var select = port.SelectLine is { } line ? gpio.OpenOutput([line]) : null;
        try
        {
            select?.Write(1);
            return new(port.Spi, openSpi(port.Spi), select, hertz);
        }
        catch
        {
            select?.Dispose();
            throw;
        }
    }

    /// <summary>Also sheds the edges of a chip that was still converting.</summary>
    private void Pause(double seconds, TimeProvider time)
    {
        Span<GpioEdge> stale = stackalloc GpioEdge[64];
        for (var until = time.Seconds() + seconds; time.Seconds() < until;)
        {
            Ready.ReadEdges(stale, TimeSpan.FromSeconds(seconds));
        }
    }
}
