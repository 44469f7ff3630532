namespace EdgeGateway.Devices.Ads1299;

/// <summary>Joins the conversions of two chips that have a DRDY line each, and perhaps an oscillator each. The first one's slots count.</summary>
internal sealed class ChipPair(ConversionReader first, ConversionReader second)
{
    /// <summary>In periods. Above one half, so that jitter cannot make a pair slip back and forth.</summary>
    private const double MostSkew = 0.8;

    private long? offset;

    /// <summary>How often the chips had drifted so far apart that one conversion was left without a partner.</summary>
    public int Slips { get; private set; }

    public bool TryTake(out Conversion joined)
    {
        while (first.Ready.TryPeek(out var one) && second.Ready.TryPeek(out var other))
        {
            var nearest = other.Slot - one.Slot - ((other.At - one.At) / first.Period);
            if (offset is not { } known || Math.Abs(nearest - known) > MostSkew)
            {
                (Slips, offset) = (Slips + (offset is null ? 0 : 1), (long)Math.Round(nearest));
            }

            var lead = other.Slot - offset.Value - one.Slot;
            if (lead >= 0)
            {
                first.Ready.Dequeue();
            }

            if (lead <= 0)
            {
                second.Ready.Dequeue();
            }

            if (lead == 0)
            {
                var (frame, upper) = (one.Frame, other.Frame);
                upper.Words[..Ads1299Frame.ChipChannels].CopyTo(frame.Words[Ads1299Frame.ChipChannels..]);
                frame.LeadsOff |= upper.LeadsOff << Ads1299Frame.ChipChannels;
                joined = one with { Frame = frame };
                return true;
            }
        }

        joined = default;
        return false;
    }

    public void Restart()
    {
        first.Ready.Clear();
        second.Ready.Clear();
        offset = null;
    }
}
