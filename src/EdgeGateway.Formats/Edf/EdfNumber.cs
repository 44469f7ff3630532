using EdgeGateway.Formats.Export;

namespace EdgeGateway.Formats.Edf;

/// <summary>Numbers in a header's eight characters.</summary>
internal static class EdfNumber
{
    public const int Width = 8;

    /// <summary>The nearest value that plain digits can spell, or null where there is none.</summary>
    public static double? Plain(double value, MidpointRounding rounding = MidpointRounding.ToEven)
    {
        var size = Math.Abs(value);
        var decimals = Width - (value < 0 ? 3 : 2) - (size < 10 ? 0 : (int)Math.Log10(size));
        return value is >= -9_999_999 and <= 99_999_999 ? Math.Round(value, Math.Max(decimals, 0), rounding) : null;
    }

    /// <summary>A value that fits, at or beyond <paramref name="value"/> in the given direction.</summary>
    public static double Outward(double value, int direction)
    {
        if ((Math.Abs(value) >= 1e-3 || value == 0) && Plain(value, direction < 0 ? MidpointRounding.ToNegativeInfinity : MidpointRounding.ToPositiveInfinity) is { } plain)
        {
            return plain;
        }

        // Two digits and an exponent always fit, and rounding to them takes back less than the tenth added.
        return Numbers.Parse<double>(Numbers.Text(value + (direction * Math.Abs(value) / 10), "0.0E0"));
    }

    /// <summary>The text of a result of <see cref="Plain"/> or <see cref="Outward"/>.</summary>
    public static string Text(double value) => value == 0 ? "0"
        : Numbers.Text(value, "0.######") is { Length: <= Width } plain && Numbers.Parse<double>(plain) == value ? plain
        : Numbers.Text(value, "0.0E0") is { Length: <= Width } text ? text
        : throw new InvalidDataException($"A value of {value} cannot be written in an EDF header.");
}
