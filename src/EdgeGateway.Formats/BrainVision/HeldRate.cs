namespace EdgeGateway.Formats.BrainVision;

/// <summary>A stream in a file of one rate, the fastest: each of its samples is repeated until the next is due.</summary>
internal readonly record struct HeldRate(double StreamHz, double FileHz)
{
    /// <summary>The first slot of the file that holds the stream's sample at <paramref name="position"/>.</summary>
    public long Slot(long position) => StreamHz == FileHz ? position : (long)((position * (FileHz / StreamHz)) + 0.5);

    /// <summary>How many of the stream's samples begin before a slot of the file.</summary>
    public long Before(long slot)
    {
        var position = Math.Max(0, (long)(slot * (StreamHz / FileHz)) - 1);
        while (Slot(position) < slot)
        {
            position++;
        }

        return position;
    }
}
