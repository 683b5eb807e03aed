import { useQuery } from "@tanstack/react-query";
import { suggestName } from "./suggest-name.js";

const OTHER_LETTERS = /(?![a-zß])\p{L}/iu;

/** The tables that spell other scripts in Latin letters are large, so they load only when needed. */
export function useSuggestedName(text: string): string {
  const isForeign = OTHER_LETTERS.test(text.normalize("NFKD"));
  const { data } = useQuery({
    queryKey: ["latin"],
    queryFn: () => import("any-ascii"),
    enabled: isForeign,
    structuralSharing: false,
  });
  if (!isForeign) return suggestName(text);
  return data ? suggestName(data.default(text)) : "";
}
