using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>A column of samples. A first pass over its cells finds the raw words that hold them exactly.</summary>
/// <param name="knowsScale">Whether the channel's scale is that of the device, as in our own exports.</param>
internal sealed class CsvColumn(int index, Channel channel, NumberSpelling numbers, bool knowsScale = false)
{
    private const int MaxExactDecimals = 22;

    /// <summary>In steps of the converter: far more than a spreadsheet's rounding, far less than an edit.</summary>
    private const double GridTolerance = 1e-3;

    private double min = double.PositiveInfinity, max = double.NegativeInfinity;
    private int decimals;
    private bool hasMissing;
    private bool onGrid = knowsScale;
    private InvalidDataException? firstText;

    public int Index => index;

    public Channel Channel { get; private set; } = channel;

    public bool HasNumbers => min <= max;

    public bool FitsIntegers => onGrid || (decimals <= MaxExactDecimals && (!HasNumbers || Math.Max(max, -min) * Math.Pow(10, decimals) <= int.MaxValue));

    public void Study(CsvRow row)
    {
        var plain = numbers.Plain(row[index]);
        if (NumberSpelling.TryParsePlain(plain, out var value))
        {
            (min, max, decimals) = (Math.Min(min, value), Math.Max(max, value), Math.Max(decimals, NumberSpelling.Decimals(plain)));
            onGrid = onGrid && Steps(value) is >= int.MinValue - GridTolerance and <= int.MaxValue + GridTolerance and var steps && Math.Abs(steps - Math.Round(steps)) < GridTolerance;
        }
        else if (NumberSpelling.IsMissing(row[index]))
        {
            hasMissing = true;
            onGrid &= Channel.InvalidRaw is not null;
        }
        else
        {
            firstText ??= row.Problem(index, "is not a number like the others in its column. Correct it, or leave the cell empty.");
        }

        if (firstText is not null && HasNumbers)
        {
            throw firstText;
        }
    }

    /// <summary>Fixes the channel's scale, once every cell has been studied and the stream's sample type is chosen.</summary>
    public Channel Settle(SampleType type)
    {
        if (type != SampleType.Integer || !onGrid)
        {
            var perUnit = type == SampleType.Integer ? Math.Pow(10, decimals) : 1;
            var invalid = type == SampleType.Integer && hasMissing ? NoReading.Below(Math.Round(min * perUnit)) : (int?)null;
            Channel = Channel with { Scale = 1 / perUnit, Offset = 0, Range = null, InvalidRaw = invalid };
        }

        return Channel;
    }

    public void Store(CsvRow row, SampleBlock block, int channelIndex, int sample)
    {
        var isNumber = numbers.TryParse(row[index], out var value);
        if (block.Layout.SampleType == SampleType.Integer)
        {
            block.Row(channelIndex)[sample] = isNumber ? (int)Math.Round(Steps(value)) : Channel.InvalidRaw.GetValueOrDefault();
        }
        else
        {
            block.SetFloat64(channelIndex, sample, isNumber ? value : double.NaN);
        }
    }

    private double Steps(double value) => (value - Channel.Offset) / Channel.Scale;
}
