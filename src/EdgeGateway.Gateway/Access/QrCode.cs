using System.Text;
using QRCoder;

namespace EdgeGateway.Gateway.Access;

/// <param name="Size">In modules, with the quiet zone.</param>
/// <param name="Path">The dark modules, as the data of an SVG path.</param>
internal sealed record QrCode(int Size, string Path)
{
    public static QrCode Of(string text)
    {
        using var code = QRCodeGenerator.GenerateQrCode(text, QRCodeGenerator.ECCLevel.M);
        var (size, path) = (code.ModuleMatrix.Count, new StringBuilder());
        foreach (var (y, row) in code.ModuleMatrix.Index())
        {
            path.AppendJoin("", Enumerable.Range(0, size).Where(row.Get).Select(x => $"M{x} {y}h1v1h-1z"));
        }

        return new(size, path.ToString());
    }
}
