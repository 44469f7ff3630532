using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Export;

/// <summary>A gap or a slow channel costs next to nothing in the source but its full length in an export, so a wild one could fill a disk.</summary>
internal static class PaddingLimit
{
    private const double FreeBytes = 2L << 30;
    private const double BytesPerSample = 40;

    /// <summary>Refuses an export of <paramref name="bytes"/> that is out of all proportion to the samples that exist.</summary>
    public static void Check(Survey survey, double bytes)
    {
        var samples = survey.Header.ChannelsInOrder().Sum(channel => survey.Statistics(channel).Samples);
        if (bytes > FreeBytes + (BytesPerSample * samples))
        {
            throw new UserException(
                $"With its gaps padded, this recording of {samples:N0} samples would take {bytes / 1e9:N1} GB. Write .egr or .csv, which need no padding.");
        }
    }
}
