using System.Globalization;
using System.Numerics;

namespace EdgeGateway.Formats.Export;

/// <summary>Numbers as headers spell them, whatever the machine's language.</summary>
internal static class Numbers
{
    public static T Parse<T>(string text)
        where T : struct, INumber<T> => TryParse<T>(text) ?? throw new InvalidDataException($"'{PercentText.Escape(text)}' is not a valid number.");

    public static T? TryParse<T>(string? text)
        where T : struct, INumber<T> =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && T.IsFinite(value) ? value : null;

    public static string Text<T>(T value, string? format = null)
        where T : IFormattable => value.ToString(format, CultureInfo.InvariantCulture);
}
