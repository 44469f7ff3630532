using System.IO.Compression;
using EdgeGateway.Formats;
using EdgeGateway.Formats.Bids;
using EdgeGateway.Signals;
using Microsoft.Net.Http.Headers;

namespace EdgeGateway.Http;

/// <summary>Sends an export as it is written: one file as it is, or several in a zip.</summary>
internal sealed class ResponseTarget(HttpResponse response, string mainFile, bool zipped) : IExportTarget, IFileTree
{
    private ZipArchive? zip;
    private bool begun;

    public string FileName => mainFile;

    public Stream Create(string fileName) => CreateAt(Path.GetFileName(fileName));

    public bool Holds(string path) => false;

    public string? ReadText(string path) => null;

    public Stream CreateAt(string path)
    {
        if (!begun)
        {
            begun = true;

            // A writer that begins with another file than the main one has several to write.
            zip = zipped || path != mainFile ? new ZipArchive(response.Body, ZipArchiveMode.Create, leaveOpen: true) : null;
            response.ContentType = zip is null ? "application/octet-stream" : "application/zip";
            response.Headers.ContentDisposition =
                new ContentDispositionHeaderValue("attachment") { FileName = zip is null ? mainFile : $"{mainFile}.zip" }.ToString();
        }
        else if (zip is null)
        {
            throw new UserException("In this format the recording takes several files. Ask for it with zip=true.");
        }

        return new BufferedStream(zip?.CreateEntry(path, CompressionLevel.Fastest).Open() ?? response.Body, 1 << 16);
    }

    /// <summary>Only a whole export gets the zip's directory, so a failed one cannot pass for whole.</summary>
    public void Finish(IReadOnlyList<string> losses)
    {
        if (zip is not null && losses.Count > 0)
        {
            using var notes = new StreamWriter(Create("export-notes.txt"));
            notes.WriteLine(string.Join('\n', losses));
        }

        zip?.Dispose();
    }
}
