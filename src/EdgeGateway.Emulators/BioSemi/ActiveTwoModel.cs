using EdgeGateway.Devices.BioSemi;
using EdgeGateway.Devices.Synthetic;
using EdgeGateway.Signals;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Emulators.BioSemi;

/// <summary>The frames of an ActiveTwo, by their number. Every half second a trigger code, counting from 1, is held for 10 ms.</summary>
internal sealed class ActiveTwoModel
{
    /// <summary>The sync word, which also fills the channels that are not fitted.</summary>
    private const int Filler = -1;
    private const int CachedFrames = 64;

    private readonly SyntheticAmplifier amplifier;
    private readonly SampleBlock cache;
    private readonly int[] rowOfWord;
    private readonly int flags;

    /// <param name="fitted">Electrodes of the first box. Its EX inputs are always fitted.</param>
    public ActiveTwoModel(SpeedMode mode, int fitted, int flags, int seed)
    {
        (Mode, amplifier) = (mode, new(fitted + mode.Ex, mode.RateHz, seed, mainsHz: 50));
        cache = new(0, amplifier.Layout);
        this.flags = flags | ((mode.Number & 7) << 17) | ((mode.Number & 8) << 18) | (mode.Mark == 2 ? -1 << 23 : 0);
        rowOfWord = [.. Enumerable.Range(-SpeedMode.HeaderWords, mode.Words).Select(input =>
            input < fitted ? input : input >= mode.Eeg && input < mode.Eeg + mode.Ex ? input - mode.Eeg + fitted : -1)];
    }

    public SpeedMode Mode { get; }

    /// <summary>A frame's word as a signed 24-bit number.</summary>
    public int Word(long number, int index)
    {
        if (index == 1)
        {
            var (pulse, since) = Math.DivRem(number, Mode.RateHz / 2);
            return flags | (since < Mode.RateHz / 100 ? (ushort)pulse : 0);
        }

        if (number < cache.Position || number >= cache.End)
        {
            amplifier.Fill(cache.Reset(number - (number % CachedFrames), CachedFrames));
        }

        return rowOfWord[index] is >= 0 and var row ? cache.Row(row)[(int)(number - cache.Position)] : Filler;
    }

    public void WriteFrame(long number, Span<byte> frame)
    {
        for (var index = 0; index < rowOfWord.Length; index++)
        {
            WriteInt32LittleEndian(frame[(4 * index)..], Word(number, index) << 8);
        }
    }
}
