import vue from "@vitejs/plugin-vue";
import litmap from "litmap/vite";

export default { plugins: [litmap(), vue()] };
