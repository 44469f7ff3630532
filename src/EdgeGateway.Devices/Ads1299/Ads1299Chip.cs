using EdgeGateway.Linux;

namespace EdgeGateway.Devices.Ads1299;

/// <summary>Commands and registers. The chips of a chain all hear what is written, but only the first can answer.</summary>
internal sealed class Ads1299Chip(string name, ISpi spi, IGpioOutput? select, int hertz) : IDisposable
{
    /// <summary>The chip takes four of its own clocks to decode a byte.</summary>
    private const int CommandHertz = 2_000_000;

    public void Send(Opcode opcode) => Exchange([(byte)opcode], Math.Min(hertz, CommandHertz));

    /// <returns>The identity register.</returns>
    public int Identify()
    {
        var id = Access(Opcode.ReadRegisters, Register.Id, 0);
        return (id & 0x1F) switch
        {
            0x1E => id,
            0x1C or 0x1D => throw new IOException($"The ADS1299 on {name} has fewer than 8 channels, which is not supported."),
            _ => throw new IOException($"No ADS1299 answers on {name}: its identity reads {id:X2}, not 3E. Check that the board is seated and has power."),
        };
    }

    /// <summary>Writes a register, and reads it back.</summary>
    public void Set(Register register, int value)
    {
        // The lowest bit of CONFIG3 is the state of the bias electrode.
        var writable = register == Register.Config3 ? 0xFE : 0xFF;
        Access(Opcode.WriteRegisters, register, value);
        if (Access(Opcode.ReadRegisters, register, 0) is var found && ((found ^ value) & writable) != 0)
        {
            throw new IOException($"Register {(int)register:X2} of the ADS1299 on {name} reads {found:X2} after {value:X2} was written. Check the wiring, or lower mhz.");
        }
    }

    public void ReadFrame(Span<byte> frame)
    {
        frame.Clear();
        Exchange(frame, hertz);
    }

    public void Dispose()
    {
        spi.Dispose();
        select?.Dispose();
    }

    private int Access(Opcode opcode, Register register, int value)
    {
        Span<byte> bytes = [(byte)((int)opcode | (int)register), 0, (byte)value];
        Exchange(bytes, Math.Min(hertz, CommandHertz));
        return bytes[2];
    }

    private void Exchange(Span<byte> bytes, int speed)
    {
        select?.Write(0);
        spi.Exchange(bytes, speed);
        select?.Write(1);
    }
}
