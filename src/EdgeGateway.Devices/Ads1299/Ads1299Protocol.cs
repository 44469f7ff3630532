using System.Runtime.CompilerServices;

namespace EdgeGateway.Devices.Ads1299;

internal enum Opcode : byte
{
    WakeUp = 0x02,
    Reset = 0x06,
    Start = 0x08,
    Stop = 0x0A,
    ReadContinuously = 0x10,
    StopReading = 0x11,
    ReadRegisters = 0x20,
    WriteRegisters = 0x40,
}

/// <summary>Named as in the data sheet.</summary>
internal enum Register : byte
{
    Id = 0x00,
    Config1 = 0x01,
    Config2 = 0x02,
    Config3 = 0x03,
    Loff = 0x04,
    Ch1Set = 0x05,
    LoffSensP = 0x0F,
    Misc1 = 0x15,
    Config4 = 0x17,
}

/// <summary>One conversion of a chip, or of a chain of them.</summary>
internal struct Ads1299Frame
{
    public const int ChipChannels = 8, ChipBytes = 27, MostChannels = 32;

    public ChannelWords Words;

    /// <summary>Bit i is set while channel i's electrode is off.</summary>
    public uint LeadsOff;

    /// <returns>False unless every chip's status word begins with binary 1100.</returns>
    public static bool TryParse(ReadOnlySpan<byte> bytes, out Ads1299Frame frame)
    {
        frame = default;
        if (bytes.IsEmpty || bytes.Length % ChipBytes != 0 || bytes.Length / ChipBytes * ChipChannels > MostChannels)
        {
            return false;
        }

        for (var first = 0; !bytes.IsEmpty; first += ChipChannels, bytes = bytes[ChipBytes..])
        {
            if (bytes[0] >> 4 != 0b1100)
            {
                return false;
            }

            frame.LeadsOff |= (uint)(byte)(Signed24(bytes) >> 12) << first;
            for (var channel = 0; channel < ChipChannels; channel++)
            {
                frame.Words[first + channel] = Signed24(bytes[(3 + (3 * channel))..]);
            }
        }

        return true;
    }

    private static int Signed24(ReadOnlySpan<byte> bytes) => ((sbyte)bytes[0] << 16) | (bytes[1] << 8) | bytes[2];

    [InlineArray(MostChannels)]
    public struct ChannelWords
    {
        private int first;
    }
}
