using EdgeGateway.Signals;

namespace EdgeGateway.EndToEnd.Tests;

internal static class Flac
{
    /// <summary>What <c>flac -8</c> makes of the samples: a file a channel, at the least width that holds it, with no padding or seek table.</summary>
    public static long SizeOf(MemoryRecording recording)
    {
        using var folder = new TempFolder();
        var channels = recording.Header.ChannelsInOrder().Select(address => recording.WordsOf(address.Stream, address.Index));
        foreach (var width in channels.GroupBy(words => words.All(word => word == (short)word) ? 2 : 3))
        {
            var files = new List<string>();
            foreach (var words in width)
            {
                files.Add(folder[$"{width.Key}-{files.Count}.raw"]);
                File.WriteAllBytes(files[^1], [.. words.SelectMany(word => BitConverter.GetBytes(word).Take(width.Key))]);
            }

            string[] raw = ["--force-raw-format", "--endian=little", "--sign=signed", "--channels=1", "--sample-rate=44100", $"--bps={8 * width.Key}"];
            Tool.Run("flac", ["-8", "--silent", "--no-padding", "--no-seektable", .. raw, .. files]).Succeeded();
        }

        return Directory.GetFiles(folder.Path, "*.flac").Sum(file => new FileInfo(file).Length);
    }
}
