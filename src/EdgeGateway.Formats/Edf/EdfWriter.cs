using EdgeGateway.Formats.Export;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Edf;

/// <summary>Writes EDF+C and BDF+C. Gaps are padded and annotated, since other readers refuse EDF+D or close its gaps silently.</summary>
internal sealed class EdfWriter(EdfVariant variant)
{
    public IReadOnlyList<string> Write(IStoredRecording recording, IExportTarget target, WriteOptions options, CancellationToken cancellation)
    {
        var survey = Survey.Of(recording, cancellation);
        var (streams, losses) = (survey.Header.Streams, Losses.Of(survey));
        var seconds = RecordDuration.For(streams);
        int[] samples = [.. streams.Select(stream => RecordDuration.Samples(stream, seconds))];
        var records = samples.Select((count, stream) => (survey.End(stream) + count - 1) / count).Append(1).Max();
        foreach (var stream in streams.Where(stream => !RecordDuration.IsExact(stream, seconds)))
        {
            losses.Add($"No record duration gives {stream.RateHz} Hz exactly, so the file states {EdfHeader.Rate(RecordDuration.Samples(stream, seconds), seconds)} Hz");
        }

        if (survey.Impedances.Count > 0)
        {
            losses.Add($"{variant.Name} has no place for impedances; BrainVision keeps them");
        }

        if (survey.Header.Start?.Local.Year is < 1985 or > 2084)
        {
            losses.Add("The header's date covers 1985 to 2084, so programs that ignore Startdate misread the year");
        }

        var origin = (decimal)(survey.Header.Start?.Local.Ticks % TimeSpan.TicksPerSecond ?? 0) / TimeSpan.TicksPerSecond;
        var lists = Notes(survey, samples, seconds, records).Concat(Markers(survey, losses));
        var track = new AnnotationTrack(lists.Select(list => list with { Onset = list.Onset + origin }), records, variant);
        var channels = survey.Header.ChannelsInOrder();
        EdfScaling[] scalings =
            [.. channels.Select(address => EdfScaling.Choose(address.Channel, streams[address.Stream].SampleType, survey.Statistics(address), variant, losses))];
        var signals = channels.Zip(scalings, (address, scaling) => SignalOf(address, scaling, samples[address.Stream], losses));
        var header = new EdfHeader(variant, survey.Header.Start?.Local, records, seconds, [.. signals, track.Signal]);
        PaddingLimit.Check(survey, (double)records * header.RecordBytes());
        if (records > EdfHeader.MaxRecords || records * seconds >= Tal.MaxSeconds || header.RecordBytes() > EdfHeader.MaxRecordBytes)
        {
            throw new UserException($"The recording is too large for {variant.Name}: it needs {records} data records of {header.RecordBytes()} bytes.");
        }

        using var aligner = new StreamAligner(recording, survey, cancellation);
        using var file = target.Create(target.FileName);
        header.Write(file);
        var (bytes, digital, blocks) = (new byte[header.RecordBytes()], new int[samples.Append(0).Max()], new PaddedBlock[streams.Count]);
        for (var record = 0L; record < records; record++)
        {
            for (var stream = 0; stream < blocks.Length; stream++)
            {
                blocks[stream] = aligner.Take(stream, samples[stream]);
            }

            var space = bytes.AsSpan();
            for (var i = 0; i < scalings.Length; i++)
            {
                var values = digital.AsSpan(0, samples[channels[i].Stream]);
                scalings[i].Convert(blocks[channels[i].Stream], channels[i].Index, values);
                variant.Pack(values, space);
                space = space[(values.Length * variant.SampleBytes)..];
            }

            track.Fill(space, origin + (record * seconds));
            file.Write(bytes);
        }

        return losses.Sentences();
    }

    private static IEnumerable<Tal> Notes(Survey survey, int[] samples, decimal seconds, long records)
    {
        if (ClockNote.Of(survey.Header.Start) is { } clock)
        {
            yield return new(0, 0, [clock]);
        }

        foreach (var gap in survey.Gaps)
        {
            yield return Over(gap.Stream, gap.Position, gap.End(), PaddingNote.Of(gap));
        }

        for (var stream = 0; stream < samples.Length; stream++)
        {
            if (survey.End(stream) < records * samples[stream])
            {
                yield return Over(stream, survey.End(stream), records * samples[stream], PaddingNote.OfEnd(stream));
            }
        }

        Tal Over(int stream, long from, long to, string text) =>
            new(Math.Round(from * seconds / samples[stream], 9), Math.Round((to - from) * seconds / samples[stream], 9), [text]);
    }

    private static IEnumerable<Tal> Markers(Survey survey, Losses losses)
    {
        foreach (var marker in survey.Markers)
        {
            if (Math.Abs(marker.OnsetSeconds) < Tal.MaxSeconds && marker.DurationSeconds is >= 0 and < Tal.MaxSeconds)
            {
                yield return new(Tal.Exact(marker.OnsetSeconds), Tal.Exact(marker.DurationSeconds), [MarkerText.Of(marker)]);
            }
            else
            {
                losses.Add("Markers with an impossible onset or duration are left out");
            }
        }
    }

    private static EdfSignal SignalOf(ChannelAddress address, EdfScaling scaling, int samples, Losses losses)
    {
        var channel = address.Channel;
        if (channel.Reference is not null)
        {
            losses.Add("The header has no field for the reference electrode", channel);
        }

        return new(
            Fit(channel.Name, 16, "Labels"),
            Fit(channel.Transducer, 80, "Transducer types"),
            Fit(scaling.Unit.Replace('µ', 'u').Replace("°", "deg"), 8, "Units"),
            EdfNumber.Text(scaling.PhysicalMin), EdfNumber.Text(scaling.PhysicalMax), $"{scaling.Digital.Min}", $"{scaling.Digital.Max}",
            Fit(channel.Prefilter, 80, "Filter settings"),
            samples, EdfSignal.ReservedFor(address, scaling.Invalid));

        string Fit(string? text, int width, string what)
        {
            var field = Ascii(text ?? "", width);
            field = EdfVariant.IsAnnotationLabel(field) ? field.Replace(' ', '_') : field;
            if (field != (text ?? ""))
            {
                losses.Add($"{what} are shortened or changed to fit {width} ASCII characters", channel);
            }

            return field;
        }
    }

    private static string Ascii(string text, int width) => string.Concat(text.Trim().Take(width).Select(letter => letter is >= ' ' and <= '~' ? letter : '_')).Trim();
}
