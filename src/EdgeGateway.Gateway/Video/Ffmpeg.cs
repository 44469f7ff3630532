using System.ComponentModel;
using System.Diagnostics;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Video;

/// <summary>
/// ffmpeg, coding the camera's frames into a pipe. So nothing unsealed touches the card, and if the gateway is killed,
/// ffmpeg's next write ends it. Each frame carries the wall time at which ffmpeg read it.
/// </summary>
internal sealed class Ffmpeg : IDisposable
{
    private const int MaxComplaintLength = 200;

    private readonly Process process;
    private volatile string? complaint;

    public Ffmpeg(VideoSettings settings)
    {
        try
        {
            process = Process.Start(new ProcessStartInfo(settings.Program, ArgumentsFor(settings)) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        }
        catch (Win32Exception failure)
        {
            throw new UserException($"{settings.Program} does not start. Install it with apt-get install ffmpeg.", failure);
        }

        // A network camera's address may hold its password.
        process.ErrorDataReceived += (_, line) => complaint = string.IsNullOrWhiteSpace(line.Data)
            ? complaint
            : string.Concat(line.Data.Replace(settings.Camera!, "the camera", StringComparison.Ordinal).Take(MaxComplaintLength)).TrimEnd('.', ' ');
        process.BeginErrorReadLine();
        try
        {
            process.PriorityClass = ProcessPriorityClass.BelowNormal;
        }
        catch (Exception failure) when (failure is InvalidOperationException or Win32Exception)
        {
            // It has ended already, which its output shows.
        }
    }

    public Stream Output => process.StandardOutput.BaseStream;

    /// <summary>Ends it, and gives its last words.</summary>
    public string? End()
    {
        process.Kill();

        // A process that hangs in a camera's driver may outlast a kill.
        process.WaitForExitAsync().Wait(TimeSpan.FromSeconds(2));
        return complaint;
    }

    public void Dispose()
    {
        Output.Dispose();
        process.Dispose();
    }

    private static List<string> ArgumentsFor(VideoSettings settings) =>
    [
        "-nostdin", "-loglevel", "error", "-use_wallclock_as_timestamps", "1", "-probesize", "32", "-analyzeduration", "0", .. settings.CameraOptions, "-i", settings.Camera!,
        "-copyts", "-map", "0:v:0", "-map_metadata", "-1", "-vf", $"fps={settings.FramesPerSecond},scale=-2:'2*trunc(min({settings.Height},ih)/2)',format=yuv420p", "-fps_mode", "passthrough",
        "-c:v", "libx264", "-preset", "superfast", "-tune", "zerolatency", "-threads", "1", "-g", $"{settings.FramesPerSecond * settings.SegmentSeconds}", "-sc_threshold", "0",
        "-maxrate", $"{settings.KilobitsPerSecond}k", "-bufsize", $"{settings.KilobitsPerSecond}k",

        // With frag_discont and no edit list, the fragments keep their times instead of starting at 0.
        "-movflags", "empty_moov+default_base_moof+frag_every_frame+frag_discont+skip_trailer", "-use_editlist", "0", "-avoid_negative_ts", "disabled",
        "-video_track_timescale", $"{Frame.TicksPerSecond}", "-flush_packets", "1", "-f", "mp4", "pipe:1",
    ];
}
