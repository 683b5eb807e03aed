// Usage: FreeMarkerTime TEMPLATE DATA.json COUNT. Prints the CPU milliseconds of a warm render to bytes, and to a zip.
import freemarker.template.*;
import java.io.*;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.zip.*;

public class FreeMarkerTime {
  public static void main(String[] args) throws Exception {
    Configuration config = new Configuration(Configuration.VERSION_2_3_31);
    Template template = new Template("report", Files.readString(Path.of(args[0])), config);
    var reader = new Template("data", "<#assign data = json?eval_json>", config)
        .createProcessingEnvironment(Map.of("json", Files.readString(Path.of(args[1]))), Writer.nullWriter());
    reader.process();
    TemplateModel data = reader.getVariable("data");
    int count = Integer.parseInt(args[2]);
    for (boolean zipped : new boolean[] {false, true}) {
      double least = Double.MAX_VALUE;
      for (int round = 0; round < 5; round++) least = Math.min(least, time(template, data, count, zipped));
      System.out.println(least);
    }
  }

  /** Of this thread alone, so that FreeMarker is not charged for the JIT compiler or the collector. */
  static double time(Template template, TemplateModel data, int count, boolean zipped) throws Exception {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    for (int turn = 0; turn < count; turn++) {
      OutputStream bytes = new ByteArrayOutputStream();
      if (zipped) {
        ZipOutputStream zip = new ZipOutputStream(bytes);
        zip.putNextEntry(new ZipEntry("word/document.xml"));
        bytes = zip;
      }
      try (Writer out = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8))) {
        template.process(data, out);
      }
    }
    return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e6 / count;
  }
}
