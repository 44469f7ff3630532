namespace EdgeGateway.Emulators.Ads1299;

/// <summary>
/// One ADS1299 as its pins show it: commands, registers and the output shift register. It shares no constant with the
/// driver, so that a wrong one there shows.
/// </summary>
/// <param name="firstChannel">Where on the scalp its eight inputs begin.</param>
internal sealed class ChipModel(Scalp scalp, int firstChannel)
{
    public const int FrameBytes = 27;

    private const int Config1 = 0x01, Config2 = 0x02, Config3 = 0x03, Loff = 0x04, Ch1Set = 0x05, SenseP = 0x0F, Gpio = 0x14, Config4 = 0x17;
    private const int FullScale = (1 << 23) - 1;
    private const double ClockHz = 2.048e6, ReferenceMicrovolts = 4.5e6;

    private static readonly byte[] AtReset = Convert.FromHexString("3E96C06000" + "6161616161616161" + "00000000000000" + "0F000000");
    private static readonly int[] Gains = [1, 2, 4, 6, 8, 12, 24, 24];
    private static readonly double[] Nanoamperes = [6, 24, 6000, 24_000];

    private readonly byte[] registers = [.. AtReset];
    private (int Opcode, int Address, int? Left)? access;

    public bool IsConverting { get; private set; }

    public bool IsContinuous { get; private set; } = true;

    public int RateHz => 16_000 >> (registers[Config1] & 7);

    public ReadOnlySpan<byte> Registers => registers;

    public void Reset()
    {
        AtReset.CopyTo(registers, 0);
        (IsConverting, IsContinuous, access) = (false, true, null);
    }

    public void Deselect() => access = null;

    /// <returns>A register's value, where this byte clocks one out.</returns>
    public byte? Hear(byte input)
    {
        if (access is var (opcode, address, left))
        {
            access = left is null ? (opcode, address, input & 0x1F) : left > 0 ? (opcode, address + 1, left - 1) : null;
            return left is null || address >= registers.Length ? null : opcode == 0x20 ? registers[address] : Write(address, input);
        }

        switch (input)
        {
            case 0x06:
                Reset();
                break;
            case 0x08 or 0x0A:
                IsConverting = input == 0x08;
                break;
            case 0x10 or 0x11:
                IsContinuous = input == 0x10;
                break;
            case >= 0x20 and < 0x60 when !IsContinuous:
                access = (input & 0xE0, input & 0x1F, null);
                break;
        }

        return null;
    }

    public void Sample(long number, Span<byte> frame)
    {
        var leadsOff = 0;
        for (var input = 0; input < 8; input++)
        {
            leadsOff |= scalp.IsOff(firstChannel + input) && (registers[Config4] & 2) != 0 ? registers[SenseP] & (1 << input) : 0;
            Put(Digitise(number, input), frame[(3 + (3 * input))..]);
        }

        Put(0xC0_0000 | (leadsOff << 12) | (registers[Gpio] >> 4), frame);
    }

    private static void Put(int word, Span<byte> bytes) => (bytes[0], bytes[1], bytes[2]) = ((byte)(word >> 16), (byte)(word >> 8), (byte)word);

    private byte? Write(int address, byte value)
    {
        registers[address] = address is 0x00 or 0x12 or 0x13 ? registers[address] : value;
        return null;
    }

    private int Digitise(long number, int input)
    {
        var (setting, seconds) = (registers[Ch1Set + input], (double)number / RateHz);
        var microvolts = (setting & 0x87) switch
        {
            0 => scalp.Microvolts(number, firstChannel + input, (registers[SenseP] >> input & 1) * LeadOffCurrent(seconds)),
            5 when (registers[Config2] & 0x10) != 0 => TestSignal(seconds),
            _ => 0,
        };
        var hasReference = (registers[Config3] & 0x80) != 0;
        return hasReference ? (int)Math.Clamp(Math.Round(microvolts * Gains[setting >> 4 & 7] * FullScale / ReferenceMicrovolts), -FullScale - 1, FullScale) : 0;
    }

    private double LeadOffCurrent(double seconds)
    {
        var hz = (registers[Loff] & 3) switch { 0 => 0, 1 => ClockHz / (1 << 18), 2 => ClockHz / (1 << 16), _ => RateHz / 4.0 };
        return Nanoamperes[registers[Loff] >> 2 & 3] * double.CosPi(2 * hz * seconds);
    }

    private double TestSignal(double seconds)
    {
        var (peak, hz) = (ReferenceMicrovolts / 2400 * (1 + (registers[Config2] >> 2 & 1)), ClockHz / (1 << (21 - (registers[Config2] & 1))));
        return seconds * hz % 1 < 0.5 ? peak : -peak;
    }
}
