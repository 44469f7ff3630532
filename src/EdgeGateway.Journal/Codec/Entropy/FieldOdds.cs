using System.Numerics;

namespace EdgeGateway.Journal.Codec;

/// <summary>Adaptive probabilities for the flags of which side information is made.</summary>
internal sealed class FieldOdds
{
    public const int Bits = 15;
    public const uint Total = 1 << Bits;

    /// <summary>The first slot that numbers leave free.</summary>
    public const int SignSlot = 10;

    private const int Slots = 12;
    private const int Fields = (int)Field.Correction + 1;
    private const int LongestMemory = 60;

    private readonly (ushort OfFalse, ushort Seen)[] flags = new (ushort, ushort)[Fields * Slots];

    public static int BitLength(ulong value) => 64 - BitOperations.LeadingZeroCount(value);

    public static int MagnitudeBits(int value) => BitLength((ulong)Math.Abs((long)value));

    /// <summary>The slot of the flag that says whether a number's length is further than <paramref name="step"/> from the expected one.</summary>
    public static int StepSlot(int step, bool longer) => (2 * Math.Min(step, 4)) + (longer ? 1 : 0);

    public void Reset() => Array.Fill(flags, ((ushort)(Total / 2), (ushort)0));

    public uint OfFalse(Field field, int slot) => flags[((int)field * Slots) + slot].OfFalse;

    /// <summary>Division rounds towards zero, so the odds never reach 0 or <see cref="Total"/>.</summary>
    public void Learn(Field field, int slot, bool flag)
    {
        ref var entry = ref flags[((int)field * Slots) + slot];
        var target = flag ? 0 : (int)Total;
        entry = ((ushort)(entry.OfFalse + ((target - entry.OfFalse) / (entry.Seen + 3))), (ushort)Math.Min(entry.Seen + 1, LongestMemory));
    }
}
