namespace EdgeGateway.Formats.Export;

/// <summary>Percent-encodes only what could break a line or a field, so that the rest stays readable.</summary>
internal static class PercentText
{
    public static string Escape(string text, string separators = "") => string.Concat(text.Select(letter =>
        BreaksLine(letter) || letter == '%' || separators.Contains(letter) ? Encode(letter) : letter.ToString()));

    public static string Unescape(string text) => Uri.UnescapeDataString(text);

    public static bool BreaksLine(char letter) => char.IsControl(letter) || letter is '\u2028' or '\u2029';

    private static string Encode(char letter) => char.IsAscii(letter) ? $"%{(int)letter:X2}" : Uri.EscapeDataString(letter.ToString());
}
