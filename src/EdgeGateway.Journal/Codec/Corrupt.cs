using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace EdgeGateway.Journal.Codec;

/// <summary>Refuses a block, with the throw kept out of the loops that check.</summary>
internal static class Corrupt
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Unless(bool valid, string reason)
    {
        if (!valid)
        {
            Throw(reason);
        }
    }

    [DoesNotReturn]
    private static void Throw(string reason) => throw new InvalidDataException($"A block of samples is corrupt: {reason}.");
}
